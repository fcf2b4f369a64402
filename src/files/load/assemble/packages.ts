import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { INSTALLED, type InstallMarks, holdersByMarks } from '../../../packages/kept-data.js';
import { type Apk, type PackageState, type PackagesState, bareApk } from '../../../packages/records.js';
import { type PackageRules, packageRules } from '../../../packages/rules.js';
import { UNKNOWN_SIGNING } from '../../../packages/signing.js';
import { APP, PER_USER_RANGE } from '../../../uid/ranges.js';
import { fileRules } from '../../rules.js';
import type { Inventory, ReportedPackage, ReportedUser } from '../inventory.js';
import { type Owners, ownersOf } from './owners.js';
import { withStatedFacts, withHeldTargets } from './stated-facts.js';

const ABSENT: InstallMarks = { installed: false, hasData: false };

function marksOf({ installs, lacksTheRest }: ReportedUser, packageName: string): InstallMarks {
  const marks = installs?.get(packageName);
  if (marks !== undefined) return marks;
  return lacksTheRest === true ? ABSENT : INSTALLED;
}

function warnOfInstalls({ users, packages, hasAllPackages, places, warnings }: Inventory, apiLevel: number): void {
  const knownNames = new Set(packages.map(({ packageName }) => packageName));
  // A user's list can rightly have other names if the source has only some packages, or if it names APEX modules too.
  const mustBeKnown = hasAllPackages && !fileRules(apiLevel).usersListApexes;

  for (const { id, installs, details } of users) {
    const place = places.installs(id);
    if (installs === undefined) {
      // A user that is not active has a warning of its own, and dumps leave its packages out.
      const status = details?.status ?? 'active';
      if (status === 'active') warnings.missing(place, 'every package counts as installed for that user');
    } else if (mustBeKnown) {
      for (const name of installs.keys()) {
        if (!knownNames.has(name)) warnings.add(`${name} in ${place}`, 'is not a package');
      }
    }
  }
}

/** Whether an app that is not a system app still has its APK. */
function appHasCode(entry: ReportedPackage, users: readonly ReportedUser[], rules: PackageRules): boolean {
  if (entry.hasCode !== undefined) return entry.hasCode;
  if (!rules.tracksDataOfEachUser) return true;
  // Where each user is marked on its own, an app that nobody has installed is gone but for its data.
  return users.some((user) => marksOf(user, entry.packageName).installed);
}

/** Whether a package is privileged, or `null` if that is not known. Only a system package can be. */
function privilegeOf({ privileged, system }: ReportedPackage): boolean | null {
  if (privileged !== undefined) return privileged;
  return system === false ? false : null;
}

/** No source has the signer of the factory version, and the update had to match it. */
function factoryApkOf({ factoryVersion }: ReportedPackage, update: Apk): Apk | null {
  if (factoryVersion === undefined) return null;
  return {
    ...update,
    targetSdk: factoryVersion.targetSdk ?? update.targetSdk,
    defaultsToDeviceProtected: factoryVersion.defaultsToDeviceProtected ?? update.defaultsToDeviceProtected,
  };
}

function buildPackage(
  entry: ReportedPackage,
  users: readonly ReportedUser[],
  sharedUsers: Owners['sharedUsers'],
  rules: PackageRules,
): PackageState {
  const { packageName, appId, signing = UNKNOWN_SIGNING } = entry;
  const hasSystemId = appId < APP.first;
  const system = entry.system ?? hasSystemId;

  // A source has the gids of all users, and those with a user part are another user's.
  const listedGids = [...new Set(entry.gids)].filter((gid) => gid < PER_USER_RANGE);
  const apk = {
    ...bareApk(signing),
    listedGids,
    targetSdk: entry.targetSdk ?? null,
    defaultsToDeviceProtected: entry.defaultsToDeviceProtected ?? false,
  };

  const marksByUser = users.map((user) => [user.id, marksOf(user, packageName)] as const);
  const hasCode = system || appHasCode(entry, users, rules);
  return {
    packageName,
    appId,
    shared: sharedUsers.has(appId),
    system,
    privileged: privilegeOf(entry),
    seinfo: entry.seinfo ?? null,
    volumeUuid: entry.volumeUuid ?? null,
    coreApp: packageName === PLATFORM_PACKAGE,
    apk,
    factoryApk: system ? factoryApkOf(entry, apk) : null,
    ...holdersByMarks(marksByUser, hasCode, rules),
  };
}

export function buildPackages(inventory: Inventory, apiLevel: number): PackagesState {
  const owners = ownersOf(inventory, apiLevel);
  warnOfInstalls(inventory, apiLevel);

  const rules = packageRules(apiLevel);
  const entries = withStatedFacts(owners.packages, apiLevel, inventory.warnings);
  const packages = entries.map((entry) => buildPackage(entry, inventory.users, owners.sharedUsers, rules));
  const sharedUsers = withHeldTargets(owners.sharedUsers.values(), entries, apiLevel);
  // No source says where the search for a free app id starts, so the device is as after a boot.
  return { appIdFloor: APP.first, appIdsOnlyAppend: false, sharedUsers, packages };
}
