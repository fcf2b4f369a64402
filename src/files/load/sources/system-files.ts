// The inventory of a pulled /data/system.
import { settingsPath } from '../../../settings/records.js';
import { settingsRules } from '../../../settings/rules.js';
import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import { SECURE_SETTINGS_VERSIONS, fileRules } from '../../rules.js';
import type { Clue, Inventory, Places, ReportedUser } from '../inventory.js';
import { Warnings } from '../warnings.js';
import { packagesInFiles } from './file-packages.js';
import { FileSet, type Openers } from './file-set.js';
import { type ParsedFiles, parseFiles } from './parsed-files.js';
import { PACKAGES_XML, PATH_ADVICE, USER_LIST, isKnownPath, userPaths } from './paths.js';

const PLACES: Places = {
  release: PACKAGES_XML,
  user: (userId) => userPaths(userId).user,
  installs: (userId) => userPaths(userId).restrictions,
  table: settingsPath,
};

function cluesIn({ users, packagesList }: ParsedFiles): Clue[] {
  const files = [...users.values()];
  const version = files.find(({ secure }) => secure !== undefined)?.secure?.version ?? Infinity;
  const isNewerThanKnown = [...SECURE_SETTINGS_VERSIONS.values()].every((known) => known < version);
  const row = packagesList?.[0];
  const columns = row === undefined || row.profileable !== undefined ? Infinity : row.versionCode !== undefined ? 8 : 6;
  return [
    (level): boolean => settingsRules(level).hasSsaid || files.every(({ ssaid }) => ssaid === undefined),
    (level): boolean => isNewerThanKnown || (SECURE_SETTINGS_VERSIONS.get(level) ?? Infinity) <= version,
    (level): boolean => fileRules(level).packagesListColumns <= columns,
  ];
}

function userIdsIn({ userList, users }: ParsedFiles, warnings: Warnings): number[] {
  if (userList === undefined) warnings.missing(USER_LIST, 'the users are user 0 and those that have files');
  else if (!userList.userIds.includes(SYSTEM_USER_ID)) warnings.add(USER_LIST, 'lacks user 0, which is added');
  const userIds = new Set([SYSTEM_USER_ID, ...(userList?.userIds ?? users.keys())]);
  for (const userId of users.keys()) {
    if (!userIds.has(userId)) warnings.add(`user ${userId}`, `is not in ${USER_LIST}, so its files are left out`);
  }
  return [...userIds].sort((a, b) => a - b);
}

function userIn(files: ParsedFiles, id: number, warnings: Warnings): ReportedUser {
  const { user, restrictions, secure, ssaid } = files.users.get(id) ?? {};
  const isMisplaced = user !== undefined && user.id !== id;
  if (isMisplaced) warnings.add(PLACES.user(id), `is the file of user ${user.id}, and is left out`);
  const details = isMisplaced ? {} : user;
  return { id, details, installs: restrictions, secure: secure?.settings, ssaid: ssaid?.settings };
}

export function inventoryOfFiles(openers: Openers, skipDamaged: boolean = false): Inventory {
  const warnings = new Warnings('pull all of /data/system again, in one go and with root');
  for (const path of openers.keys()) if (!isKnownPath(path)) warnings.add(path, 'is not read', PATH_ADVICE);
  const files = parseFiles(new FileSet(openers, skipDamaged, warnings));
  const { packagesXml, userList } = files;
  return {
    origin: 'files',
    places: PLACES,
    warnings,
    apiLevel: packagesXml?.apiLevel,
    clues: cluesIn(files),
    users: userIdsIn(files, warnings).map((id) => userIn(files, id, warnings)),
    nextSerialNumber: userList?.nextSerialNumber,
    packages: packagesInFiles(files, warnings),
    hasAllPackages: packagesXml !== undefined,
    sharedUsers: (packagesXml?.sharedUsers ?? []).map(({ name, appId, ...signing }) => ({ name, appId, signing })),
  };
}
