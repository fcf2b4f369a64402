import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { INSTALLED, type InstallMarks, holdersByMarks } from '../../../packages/kept-data.js';
import { type PackageState, type PackagesState, bareApk } from '../../../packages/records.js';
import { packageRules } from '../../../packages/rules.js';
import { UNKNOWN_SIGNING } from '../../../packages/signing.js';
import { APP, PER_USER_RANGE } from '../../../uid/ranges.js';
import { fileRules } from '../../rules.js';
import type { Inventory, ReportedUser } from '../inventory.js';
import { ownersOf } from './owners.js';

const ABSENT: InstallMarks = { installed: false, hasData: false };

function marksOf({ installs, lacksTheRest }: ReportedUser, packageName: string): InstallMarks {
  return installs?.get(packageName) ?? (lacksTheRest === true ? ABSENT : INSTALLED);
}

function warnOfInstalls({ users, packages, hasAllPackages, places, warnings }: Inventory, apiLevel: number): void {
  const known = new Set(packages.map(({ packageName }) => packageName));
  for (const { id, installs, details } of users) {
    const place = places.installs(id);
    // A user that is not active has a warning of its own, and dumps leave its packages out.
    const isActive = (details?.status ?? 'active') === 'active';
    if (installs === undefined && isActive) warnings.missing(place, 'every package counts as installed for that user');
    if (installs === undefined || !hasAllPackages || fileRules(apiLevel).usersListApexes) continue;
    for (const name of installs.keys()) if (!known.has(name)) warnings.add(`${name} in ${place}`, 'is not a package');
  }
}

export function buildPackages(inventory: Inventory, apiLevel: number): PackagesState {
  const { packages: reported, sharedUsers } = ownersOf(inventory, apiLevel);
  warnOfInstalls(inventory, apiLevel);
  const rules = packageRules(apiLevel);
  const packages = reported.map((entry): PackageState => {
    const { packageName, appId, signing = UNKNOWN_SIGNING, system = appId < APP.first } = entry;
    // A source has the gids of all users, and those with a user part are another user's.
    const listedGids = [...new Set(entry.gids)].filter((gid) => gid < PER_USER_RANGE);
    const apk = { ...bareApk(signing), listedGids, targetSdk: entry.targetSdk ?? null };
    const marks = inventory.users.map((user) => [user.id, marksOf(user, packageName)] as const);
    // Where each user is marked on its own, an app that nobody has installed is gone but for its data.
    const hasCode =
      system || (entry.hasCode ?? (!rules.tracksDataOfEachUser || marks.some(([, { installed }]) => installed)));
    return {
      packageName,
      appId,
      shared: sharedUsers.has(appId),
      system,
      privileged: entry.privileged ?? (entry.system === false ? false : null),
      seinfo: entry.seinfo ?? null,
      coreApp: packageName === PLATFORM_PACKAGE,
      apk,
      // No source has the signer of the factory version, and the update had to match it.
      factoryApk: system && entry.isUpdated === true ? apk : null,
      ...holdersByMarks(marks, hasCode, rules),
    };
  });
  // No source holds the floor, so the device is as after a boot.
  return { appIdFloor: APP.first, appIdsOnlyAppend: false, sharedUsers: [...sharedUsers.values()], packages };
}
