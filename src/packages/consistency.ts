// The rules that stored packages keep among themselves. A loaded device is excused what its source can get wrong.
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { ensure, ensureNew } from '../core/shape.js';
import { APP, inRange } from '../uid/ranges.js';
import { isPackageName } from './names.js';
import { type PackageState, type PackagesState, hasApk } from './records.js';
import { packageRules } from './rules.js';
import { isKnown } from './signing.js';

/** Returns the app ids that the shared users have. */
function checkSharedUsers(state: PackagesState, apiLevel: number, isLoaded: boolean): Set<number> {
  const names = new Set<string>();
  const sharedIds = new Set<number>();
  for (const [index, { name, appId, targetSdks }] of state.sharedUsers.entries()) {
    const at = `sharedUsers[${index}]`;
    ensureNew(sharedIds, appId, `${at}.appId`);
    if (name !== null) ensureNew(names, name, `${at}.name`);
    ensure(targetSdks.length > 0, `${at}.targetSdks`, 'at least one', targetSdks.length);
    if (isLoaded) continue;

    ensure(name !== null, `${at}.name`, 'a name', name);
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

function checkAnyPackage(saved: PackageState, at: string): void {
  const { status, system, imagePrivilege, factoryApk, installedFor, dataFor } = saved;
  if (system) ensure(hasApk(saved), `${at}.status`, 'that of a package which is installed', status);
  if (hasApk(saved)) {
    const withFolder = new Set(dataFor);
    const lacksFolder = installedFor.some((userId) => !withFolder.has(userId));
    ensure(!lacksFolder, `${at}.dataFor`, `every user of ${at}.installedFor`, dataFor.join());
  }
  if (system) return;
  ensure(factoryApk === null, `${at}.factoryApk`, 'null outside the system image', factoryApk);
  ensure(imagePrivilege === 'none', `${at}.imagePrivilege`, '"none" outside the system image', imagePrivilege);
}

/** What holds for every package that the model itself installed. */
function checkModelPackage(saved: PackageState, at: string): void {
  const { packageName, shared, system, privileged, apk, factoryApk } = saved;
  const mayBePrivileged = system || shared || apk.sharedUserLimit !== 'none';
  const isPrivilegeValid = privileged === false || (mayBePrivileged && privileged === true);
  ensure(isPrivilegeValid, `${at}.privileged`, 'false, or true for a system app or one with a shared user', privileged);
  ensure(isPackageName(packageName), `${at}.packageName`, 'a package name', packageName);
  ensure(isKnown(apk.signing), `${at}.apk.signing.certificates`, 'at least one', apk.signing.certificates.length);
  if (factoryApk !== null)
    ensure(isKnown(factoryApk.signing), `${at}.factoryApk.signing.certificates`, 'at least one', 0);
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
