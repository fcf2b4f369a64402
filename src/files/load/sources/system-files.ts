// The inventory of a pulled /data/system.
import { settingsPath } from '../../../settings/records.js';
import { settingsRules } from '../../../settings/rules.js';
import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import { SECURE_SETTINGS_VERSIONS, fileRules } from '../../rules.js';
import type { Clue, Inventory, Places, ReportedUser, Warn } from '../inventory.js';
import { packagesInFiles } from './file-packages.js';
import { FileSet, type Openers } from './file-set.js';
import { type ParsedFiles, parseFiles } from './parsed-files.js';
import { PACKAGES_XML, USER_LIST, userPaths } from './paths.js';

const PLACES: Places = {
  release: PACKAGES_XML,
  packages: PACKAGES_XML,
  users: USER_LIST,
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

function userIdsIn({ userList, users }: ParsedFiles, warn: Warn): number[] {
  if (userList === undefined) warn(`${USER_LIST} is missing, so the users are user 0 and those that have files`);
  else if (!userList.userIds.includes(SYSTEM_USER_ID)) warn(`${USER_LIST} lacks user 0, which is added`);
  const userIds = new Set([SYSTEM_USER_ID, ...(userList?.userIds ?? users.keys())]);
  for (const userId of users.keys()) {
    if (!userIds.has(userId)) warn(`${USER_LIST} lacks user ${userId}, so the files of that user are left out`);
  }
  return [...userIds].sort((a, b) => a - b);
}

function userIn(files: ParsedFiles, id: number, warn: Warn): ReportedUser {
  const { user, restrictions, secure, ssaid } = files.users.get(id) ?? {};
  const isMisplaced = user !== undefined && user.id !== id;
  if (isMisplaced) {
    warn(
      `${PLACES.user(id)} is the file of user ${user.id}, so the user's name, type, flags and serial number are defaults`,
    );
  }
  return {
    id,
    details: isMisplaced ? {} : user,
    installs: restrictions,
    secure: secure?.settings,
    ssaid: ssaid?.settings,
  };
}

/** `open` finds the files, and may have remarks of its own. */
export function inventoryOfFiles(open: (warn: Warn) => Openers, skipDamaged: boolean = false): Inventory {
  const notes: string[] = [];
  const warn = (message: string): void => void notes.push(message);
  const files = parseFiles(new FileSet(open(warn), skipDamaged, warn));
  const { packagesXml, userList } = files;
  return {
    origin: 'files',
    places: PLACES,
    notes,
    apiLevel: packagesXml?.apiLevel,
    clues: cluesIn(files),
    users: userIdsIn(files, warn).map((id) => userIn(files, id, warn)),
    nextSerialNumber: userList?.nextSerialNumber,
    packages: packagesInFiles(files, warn),
    hasAllPackages: packagesXml !== undefined,
    sharedUsers: (packagesXml?.sharedUsers ?? []).map(({ name, appId, ...signing }) => ({ name, appId, signing })),
  };
}
