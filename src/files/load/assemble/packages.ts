import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import type { PackageUserState } from '../../../packages/kept-data.js';
import { statedPrivilege } from '../../../packages/privilege.js';
import {
  type Apk,
  NO_USERS,
  type PackageState,
  type PackagesState,
  bareApk,
  hasBuiltInId,
} from '../../../packages/records.js';
import { type PackageRules, packageRules } from '../../../packages/rules.js';
import { UNKNOWN_SIGNING } from '../../../packages/signing.js';
import { APP, PER_USER_RANGE } from '../../../uid/ranges.js';
import { fileRules } from '../../rules.js';
import {
  APP_OR_DATA,
  type Inventory,
  type ReportedUserState,
  type ReportedPackage,
  type ReportedUser,
} from '../inventory.js';
import { type Owners, ownersOf } from './owners.js';
import { type Draft, buildSharedUser } from './shared-users.js';
import { withStatedFacts } from './stated-facts.js';

const ABSENT: PackageUserState = { installed: false, hasData: false };

function userStateOf({ installs, listsAllItsPackages }: ReportedUser, packageName: string): ReportedUserState {
  const userState = installs?.get(packageName);
  if (userState !== undefined) return userState;
  return listsAllItsPackages === true ? ABSENT : APP_OR_DATA;
}

/**
 * Returns three lists of user ids: who has the package installed, who has its data, and who has it hidden. The source
 * may not say whether a user has the package installed. Such a user counts as having it if `isInstalledFlagAssumed` is
 * true, and otherwise as having only its data.
 */
function holdersOf(
  packageName: string,
  users: readonly ReportedUser[],
  { isInstalledFlagAssumed }: { isInstalledFlagAssumed: boolean },
): Pick<PackageState, 'installedFor' | 'dataFor' | 'hiddenFor'> {
  const installedFor: number[] = [];
  const dataFor: number[] = [];
  const hiddenFor: number[] = [];
  const assumedState: PackageUserState = { installed: isInstalledFlagAssumed, hasData: true };
  for (const user of users) {
    const userState = userStateOf(user, packageName);
    const { installed, hasData, hidden = false } = userState === APP_OR_DATA ? assumedState : userState;
    if (installed) installedFor.push(user.id);
    if (installed || hasData) dataFor.push(user.id);
    if (installed && hidden) hiddenFor.push(user.id);
  }
  return { installedFor, dataFor, hiddenFor: hiddenFor.length === 0 ? NO_USERS : hiddenFor };
}

function warnOfInstalls({ users, packages, hasAllPackages, places, warnings }: Inventory, apiLevel: number): void {
  const knownNames = new Set(packages.map(({ packageName }) => packageName));
  // A user's package states may mention a name that is not in `packages`. That deserves a warning only if `packages` is
  // complete. From API 34 such names are normal, because package-restrictions.xml also lists APEX modules.
  const mustBeKnown = hasAllPackages && !fileRules(apiLevel).usersListApexes;

  for (const { id, installs, details } of users) {
    const place = places.installs(id);
    if (installs === undefined) {
      // Warn only for active users. A dump has no package states for an inactive user, such as a half-removed one, and
      // there is a separate warning about such a user.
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
  if (rules.keepsInstalledFlagsWithoutApk) return true;
  // The APK is taken to be present if any user has the app installed. This test works only from API 35, where deleting
  // the APK clears every user's `installed` flag and leaves only the kept data.
  return holdersOf(entry.packageName, users, { isInstalledFlagAssumed: true }).installedFor.length > 0;
}

/**
 * Whether a package is privileged, or `null` if that is not known. If the source says that the app is not a system app,
 * and does not say that it is privileged, it counts as unprivileged.
 */
function privilegeOf({ privileged, system }: ReportedPackage): boolean | null {
  if (privileged !== undefined) return privileged;
  return system === false ? false : null;
}

/**
 * Builds the APK of an updated system app's factory version. Returns `null` for any other app. The factory version's
 * signer is never loaded, so it is copied from the update. Android accepted the update only because the two matched.
 */
function factoryApkOf({ factoryVersion }: ReportedPackage, update: Apk): Apk | null {
  if (factoryVersion === undefined) return null;
  return {
    ...update,
    targetSdk: factoryVersion.targetSdk ?? update.targetSdk,
    defaultsToDeviceProtected: factoryVersion.defaultsToDeviceProtected ?? update.defaultsToDeviceProtected,
  };
}

function buildApk(entry: ReportedPackage): Apk {
  const { signing = UNKNOWN_SIGNING, targetSdk, seinfo } = entry;
  // Keep only the gids of user 0. A source lists the gids of all users, such as 3003 and, for user 10, 1003003.
  const listedGids = [...new Set(entry.gids)].filter((gid) => gid < PER_USER_RANGE);
  return {
    ...bareApk(signing),
    listedGids,
    targetSdk: targetSdk ?? null,
    assumedTargetSdk: targetSdk === undefined ? (seinfo?.targetSdk ?? null) : null,
    defaultsToDeviceProtected: entry.defaultsToDeviceProtected ?? false,
    sandboxTag: seinfo?.sandboxTag ?? null,
  };
}

function buildPackage(
  entry: ReportedPackage,
  users: readonly ReportedUser[],
  sharedUsers: Owners['sharedUsers'],
  rules: PackageRules,
): Draft {
  const { packageName, appId, seinfo } = entry;
  const system = entry.system ?? hasBuiltInId(entry);
  // A privileged system app is assumed to be in priv-app. It could instead have the privilege from its shared user, but
  // the loaded files and dumps do not tell the two cases apart.
  const { inPrivApp, inheritedPrivilege } = statedPrivilege(system, privilegeOf(entry));
  const apk = buildApk(entry);
  const hasCode = system || appHasCode(entry, users, rules);
  const { installedFor, dataFor, hiddenFor } = holdersOf(packageName, users, {
    isInstalledFlagAssumed: hasCode || rules.keepsInstalledFlagsWithoutApk,
  });

  const state: PackageState = {
    packageName,
    appId,
    shared: sharedUsers.has(appId),
    system,
    mayBeSystem: !system && entry.system === undefined,
    inPrivApp,
    inheritedPrivilege,
    isStaticLibrary: entry.isStaticLibrary ?? false,
    signerTag: seinfo?.signerTag ?? null,
    partition: seinfo?.partition ?? null,
    volumeUuid: entry.volumeUuid ?? null,
    coreApp: packageName === PLATFORM_PACKAGE,
    status: hasCode ? 'active' : 'data-only',
    wasLeavingAtUninstall: false,
    labelledBy: 'itself',
    apk,
    factoryApk: system ? factoryApkOf(entry, apk) : null,
    installedFor,
    dataFor,
    hiddenFor,
  };
  return { state, seinfo };
}

export function buildPackages(inventory: Inventory, apiLevel: number): PackagesState {
  const { users, warnings } = inventory;
  const owners = ownersOf(inventory, apiLevel);
  warnOfInstalls(inventory, apiLevel);

  const rules = packageRules(apiLevel);
  const entries = withStatedFacts(owners, apiLevel, warnings);
  const drafts = entries.map((entry) => buildPackage(entry, users, owners.sharedUsers, rules));

  const membersByAppId = new Map(Array.from(owners.sharedUsers.keys(), (appId) => [appId, [] as Draft[]]));
  for (const draft of drafts) membersByAppId.get(draft.state.appId)?.push(draft);
  const sharedUsers = Array.from(owners.sharedUsers.values(), (owner) =>
    buildSharedUser(owner, membersByAppId.get(owner.appId) ?? [], apiLevel, warnings),
  );

  // The search for a free app id starts at 10000 (`appIdFloor`), as it does right after a boot. The phone may have been
  // further on, but no file or dump states that.
  const packages = drafts.map(({ state }) => state);
  return { appIdFloor: APP.first, appIdsOnlyAppend: false, sharedUsers, packages };
}
