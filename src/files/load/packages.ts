import { PLATFORM_PACKAGE } from '../../core/platform.js';
import type { PackageState, PackagesState, SharedUserState } from '../../packages/records.js';
import { packageRules } from '../../packages/rules.js';
import { UNKNOWN_SIGNING, copySigning } from '../../packages/signing.js';
import { APP, PER_USER_RANGE } from '../../uid/ranges.js';
import type { PackagesXmlPackage } from '../system/packages-xml.js';
import { storedPackages } from './package-sources.js';
import type { ParsedFiles, Warn } from './parsed-files.js';
import { PACKAGES_XML, userPaths } from './paths.js';

/** Leaves out what Android would not load either: a second entry of a name, or an id outside the table. */
function loadable<T extends { readonly appId: number }>(
  entries: readonly T[],
  nameOf: (entry: T) => string,
  warn: Warn,
): T[] {
  const byName = new Map<string, T>();
  for (const entry of entries) {
    const name = nameOf(entry);
    if (byName.has(name)) warn(`${name} occurs twice, and the second is left out`);
    else if (entry.appId < 0 || entry.appId > APP.last) warn(`${name} has the app id ${entry.appId}, and is left out`);
    else byName.set(name, entry);
  }
  return [...byName.values()];
}

/** Those that the file names, and one for each other app id that turns out to be shared. */
function sharedUsersOf(
  files: ParsedFiles,
  packages: readonly PackagesXmlPackage[],
  apiLevel: number,
  warn: Warn,
): Map<number, SharedUserState> {
  const { packagesXml } = files;
  const sharedUsers = new Map<number, SharedUserState>();
  for (const stored of loadable(packagesXml?.sharedUsers ?? [], ({ name }) => name, warn)) {
    const { name, appId } = stored;
    if (sharedUsers.has(appId))
      warn(`${PACKAGES_XML} gives app id ${appId} to two shared users, and ${name} is left out`);
    else sharedUsers.set(appId, { name, appId, signing: copySigning(stored) });
  }

  const names = new Set([...sharedUsers.values()].map(({ name }) => name));
  const builtIn = new Map(
    [...packageRules(apiLevel).builtInSharedUsers]
      .filter(([name]) => !names.has(name))
      .map(([name, appId]) => [appId, name]),
  );
  const unnamed = new Set(packagesXml?.withoutSharedUser);
  const seen = new Set<number>();
  for (const { packageName, appId, sharedUserId } of packages) {
    const isTaken = seen.has(appId) || sharedUsers.has(appId);
    if (isTaken && packagesXml !== undefined && sharedUserId === undefined && !unnamed.has(packageName)) {
      warn(`${PACKAGES_XML} gives app id ${appId} to ${packageName} and to another owner, so they share it`);
    }
    if (!sharedUsers.has(appId) && (isTaken || builtIn.has(appId) || unnamed.has(packageName))) {
      sharedUsers.set(appId, { name: builtIn.get(appId) ?? null, appId, signing: UNKNOWN_SIGNING });
    }
    seen.add(appId);
  }
  return sharedUsers;
}

function warnOfRestrictions(
  files: ParsedFiles,
  userIds: readonly number[],
  packages: readonly PackagesXmlPackage[],
  warn: Warn,
): void {
  const known = new Set(packages.map(({ packageName }) => packageName));
  for (const userId of userIds) {
    const path = userPaths(userId).restrictions;
    const restrictions = files.users.get(userId)?.restrictions;
    if (restrictions === undefined) warn(`${path} is missing, so every package counts as installed for user ${userId}`);
    if (restrictions === undefined || files.packagesXml === undefined) continue;
    for (const name of restrictions.keys()) if (!known.has(name)) warn(`${path} names ${name}, which is not a package`);
  }
}

export function loadPackages(
  files: ParsedFiles,
  userIds: readonly number[],
  apiLevel: number,
  warn: Warn,
): PackagesState {
  const stored = loadable(storedPackages(files, warn), ({ packageName }) => packageName, warn);
  const sharedUsers = sharedUsersOf(files, stored, apiLevel, warn);
  const gidsByName = new Map(files.packagesList?.map(({ packageName, gids }) => [packageName, gids]));
  warnOfRestrictions(files, userIds, stored, warn);

  const packages = stored.map((entry): PackageState => {
    const { packageName, appId, system } = entry;
    // The list has the gids of all users, and those with a user part are another user's.
    const listedGids = [...new Set(gidsByName.get(packageName))].filter((gid) => gid < PER_USER_RANGE);
    const apk = { signing: copySigning(entry), permissions: [], listedGids };
    return {
      packageName,
      appId,
      shared: sharedUsers.has(appId),
      system,
      coreApp: packageName === PLATFORM_PACKAGE,
      status: 'loaded',
      apk,
      // The file has no signer for the factory version, and the update had to match it.
      factoryApk: system && files.packagesXml?.updated.has(packageName) === true ? apk : null,
      userIds: userIds.filter((userId) => files.users.get(userId)?.restrictions?.get(packageName) ?? true),
      keptUserIds: [],
    };
  });

  // No file holds the floor, so the device is as after a boot.
  const taken = new Set([...sharedUsers.keys(), ...packages.map(({ appId }) => appId)]);
  let appIdFloor = APP.first;
  while (taken.has(appIdFloor)) appIdFloor++;
  return { appIdFloor, sharedUsers: [...sharedUsers.values()], packages };
}
