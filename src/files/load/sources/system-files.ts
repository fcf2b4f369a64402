// Collects the packages, users and settings of a device (an `Inventory`) from a copy of /data/system.
import type { UserRestriction } from '../../../core/vocabulary.js';
import { settingsPath } from '../../../settings/records.js';
import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import type { PackagesXmlSharedUser } from '../../system/packages-xml.js';
import {
  type Inventory,
  NO_DETAILS_ALREADY_WARNED,
  type SourceLabels,
  type ReportedSharedUser,
  type ReportedUser,
} from '../inventory.js';
import type { DamageOptions } from '../options.js';
import { Warnings } from '../warnings.js';
import { cluesIn } from './file-clues.js';
import { packagesInFiles } from './file-packages.js';
import { FileSet, type Openers } from './file-set.js';
import { type ParsedFiles, parseFiles } from './parsed-files.js';
import { PACKAGES_XML, PATH_ADVICE, USER_LIST, isKnownPath, userPaths } from './paths.js';

const PLACES: SourceLabels = {
  release: PACKAGES_XML,
  user: (userId) => userPaths(userId).user,
  installs: (userId) => userPaths(userId).restrictions,
  table: settingsPath,
};

function userIdsIn({ userList, users }: ParsedFiles, warnings: Warnings): number[] {
  if (userList === undefined) warnings.missing(USER_LIST, 'the users are user 0 and those that have files');
  else if (!userList.userIds.includes(SYSTEM_USER_ID)) warnings.add(USER_LIST, 'lacks user 0, which is added');

  const idsWithFiles = [...users.keys()];
  const userIds = new Set(userList?.userIds ?? idsWithFiles);
  userIds.add(SYSTEM_USER_ID);
  for (const userId of idsWithFiles) {
    if (!userIds.has(userId)) warnings.add(`user ${userId}`, `is not in ${USER_LIST}, so its files are left out`);
  }
  return [...userIds].sort((a, b) => a - b);
}

/**
 * Collects the restrictions that a device policy sets for all users. As on Android, a user's file is considered only if
 * that user is in the user list (`userIds`).
 */
function globalRestrictionsIn({ userList, users }: ParsedFiles, userIds: readonly number[]): UserRestriction[] {
  const inUserFiles = userIds.flatMap((userId) => users.get(userId)?.user?.globalRestrictions ?? []);
  return [...new Set([...(userList?.globalRestrictions ?? []), ...inUserFiles])];
}

function userIn(files: ParsedFiles, id: number, warnings: Warnings): ReportedUser {
  const { user, installs, secure, ssaid } = files.users.get(id) ?? {};
  const isMisplaced = user !== undefined && user.id !== id;
  if (isMisplaced) warnings.add(PLACES.user(id), `is the file of user ${user.id}, and is left out`);

  const details = isMisplaced ? NO_DETAILS_ALREADY_WARNED : user;
  return { id, details, installs, secure: secure?.settings, ssaid: ssaid?.settings };
}

function reportedSharedUser({
  name,
  appId,
  certificates,
  pastCertificates,
}: PackagesXmlSharedUser): ReportedSharedUser {
  return { name, appId, signing: { certificates, pastCertificates } };
}

export function inventoryOfFiles(openers: Openers, options: DamageOptions): Inventory {
  const warnings = new Warnings('pull all of /data/system again, in one go and with root');
  for (const path of openers.keys()) {
    if (!isKnownPath(path)) warnings.add(path, 'is not read', PATH_ADVICE);
  }

  const files = parseFiles(new FileSet(openers, warnings, options));
  const userIds = userIdsIn(files, warnings);
  const users = userIds.map((id) => userIn(files, id, warnings));
  const packages = packagesInFiles(files, warnings);

  const { packagesXml, userList } = files;
  return {
    origin: 'files',
    places: PLACES,
    warnings,
    apiLevel: packagesXml?.apiLevel,
    clues: cluesIn(files),
    users,
    globalRestrictions: globalRestrictionsIn(files, userIds),
    nextSerialNumber: userList?.nextSerialNumber,
    packages,
    hasAllPackages: packagesXml !== undefined,
    sharedUsers: packagesXml?.sharedUsers.map(reportedSharedUser) ?? [],
  };
}
