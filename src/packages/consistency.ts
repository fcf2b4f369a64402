// Checks that the packages in a snapshot are consistent with each other. Some checks are skipped for a device that was
// loaded from real files or dumps, because those can be incomplete or wrong.
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { ensure, ensureNew } from '../core/shape.js';
import { APP, inRange } from '../uid/ranges.js';
import { isPackageName } from './names.js';
import { type Apk, type PackageState, type PackagesState, hasApk } from './records.js';
import { packageRules } from './rules.js';
import { haveSameSigners, isKnown, withoutRotation } from './signing.js';

/** Checks the shared users, and returns their app ids. */
function checkSharedUsers(state: PackagesState, apiLevel: number, isLoaded: boolean): Set<number> {
  const names = new Set<string>();
  const sharedIds = new Set<number>();
  for (const [index, { name, appId, privileged, targetSdks }] of state.sharedUsers.entries()) {
    const at = `sharedUsers[${index}]`;
    ensureNew(sharedIds, appId, `${at}.appId`);
    if (name !== null) ensureNew(names, name, `${at}.name`);
    ensure(targetSdks.length > 0, `${at}.targetSdks`, 'at least one', targetSdks.length);
    if (isLoaded) continue;

    ensure(name !== null, `${at}.name`, 'a name', name);
    ensure(privileged !== null, `${at}.privileged`, 'true or false', privileged);
    const isBuiltIn = packageRules(apiLevel).builtInSharedUsers.get(name) === appId;
    ensure(isBuiltIn || inRange(APP, appId), `${at}.appId`, "an app's id, or this built-in user's", appId);
  }
  return sharedIds;
}

function checkAppIds(state: PackagesState, sharedIds: ReadonlySet<number>, isLoaded: boolean): void {
  const takenIds = new Set(sharedIds);
  for (const [index, { appId, shared }] of state.packages.entries()) {
    const field = `packages[${index}].appId`;
    if (shared) {
      ensure(sharedIds.has(appId), field, 'the id of one of sharedUsers', appId);
    } else {
      ensureNew(takenIds, appId, field);
      if (!isLoaded) ensure(inRange(APP, appId), field, "an app's id", appId);
    }
  }
  ensure(!takenIds.has(state.appIdFloor), 'appIdFloor', 'an app id that is free', state.appIdFloor);
}

/**
 * Checks that an APK's two sets of signers agree. `signing` is what Android recorded, and `unreadSigning` is what the
 * APK file contains. Only two differences are allowed:
 * - They list the same signers in another order.
 * - The file has a rotated key, and Android recorded the oldest key of that rotation.
 */
function checkUnreadSigning(apk: Apk | null, at: string): void {
  if (apk === null || apk.unreadSigning === null) return;
  const { signing, unreadSigning } = apk;
  const fits = isKnown(unreadSigning) && haveSameSigners(withoutRotation(unreadSigning), signing);
  ensure(fits, `${at}.unreadSigning`, `null, or signers whose oldest are ${at}.signing.certificates`, unreadSigning);
}

function checkAnyPackage(saved: PackageState, at: string): void {
  const { status, system, inPrivApp, inheritedPrivilege, apk, factoryApk, installedFor, dataFor, hiddenFor } = saved;
  if (system) ensure(hasApk(saved), `${at}.status`, 'that of a package which is installed', status);
  if (hasApk(saved)) {
    const withFolder = new Set(dataFor);
    const lacksFolder = installedFor.some((userId) => !withFolder.has(userId));
    ensure(!lacksFolder, `${at}.dataFor`, `every user of ${at}.installedFor`, dataFor.join());
    ensure(!saved.wasLeavingAtUninstall, `${at}.wasLeavingAtUninstall`, 'false for an installed package', true);
  }
  const isHiddenOnlyWhereInstalled = hiddenFor.every((userId) => installedFor.includes(userId));
  ensure(isHiddenOnlyWhereInstalled, `${at}.hiddenFor`, `only users of ${at}.installedFor`, hiddenFor.join());
  checkUnreadSigning(apk, `${at}.apk`);
  checkUnreadSigning(factoryApk, `${at}.factoryApk`);

  if (system) return;
  ensure(factoryApk === null, `${at}.factoryApk`, 'null outside the system image', factoryApk);
  ensure(inPrivApp === false, `${at}.inPrivApp`, 'false outside the system image', inPrivApp);
  const isOfFactoryVersion = inheritedPrivilege === 'until boot';
  ensure(!isOfFactoryVersion, `${at}.inheritedPrivilege`, 'another value outside the system image', inheritedPrivilege);
}

/** The extra checks for a package on a fake device (one made with `new Device`). A loaded device skips them. */
function checkModelPackage(saved: PackageState, at: string): void {
  const { packageName, shared, system, inPrivApp, inheritedPrivilege, apk, factoryApk } = saved;
  ensure(inPrivApp !== null, `${at}.inPrivApp`, 'true or false', inPrivApp);
  const mayInherit = system || shared || apk.sharedUserLimit !== 'none';
  const isInheritanceValid = inheritedPrivilege === 'none' || (mayInherit && inheritedPrivilege !== 'unknown');
  ensure(
    isInheritanceValid,
    `${at}.inheritedPrivilege`,
    'a known value, and "none" with no shared user',
    inheritedPrivilege,
  );

  ensure(isPackageName(packageName), `${at}.packageName`, 'a package name', packageName);
  ensure(isKnown(apk.signing), `${at}.apk.signing.certificates`, 'at least one', 0);
  if (factoryApk !== null) {
    ensure(isKnown(factoryApk.signing), `${at}.factoryApk.signing.certificates`, 'at least one', 0);
  }
}

export function checkPackages(state: PackagesState, apiLevel: number, isLoaded: boolean): void {
  const sharedIds = checkSharedUsers(state, apiLevel, isLoaded);
  checkAppIds(state, sharedIds, isLoaded);

  const names = new Set<string>();
  for (const [index, saved] of state.packages.entries()) {
    const at = `packages[${index}]`;
    ensureNew(names, saved.packageName, `${at}.packageName`);
    checkAnyPackage(saved, at);
    if (!isLoaded) checkModelPackage(saved, at);
  }
  if (!isLoaded) ensure(names.has(PLATFORM_PACKAGE), 'packages', `"${PLATFORM_PACKAGE}" among them`, state.packages);
}
