// The rules that stored packages keep among themselves. A loaded device is excused what its source can get wrong.
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { ensure, ensureNew } from '../core/shape.js';
import { APP, inRange } from '../uid/ranges.js';
import { isPackageName } from './names.js';
import type { PackagesState } from './records.js';
import { packageRules } from './rules.js';
import { isKnown } from './signing.js';

function checkAppIds(state: PackagesState, apiLevel: number, isLoaded: boolean): void {
  const names = new Set<string>();
  const sharedIds = new Set<number>();
  for (const [index, { name, appId }] of state.sharedUsers.entries()) {
    const at = `sharedUsers[${index}]`;
    ensureNew(sharedIds, appId, `${at}.appId`);
    if (name !== null) ensureNew(names, name, `${at}.name`);
    if (isLoaded) continue;
    ensure(name !== null, `${at}.name`, 'a name', name);
    const isBuiltIn = packageRules(apiLevel).builtInSharedUsers.get(name) === appId;
    ensure(isBuiltIn || inRange(APP, appId), `${at}.appId`, "an app's id, or this built-in user's", appId);
  }
  const takenIds = new Set(sharedIds);
  for (const [index, { appId, shared }] of state.packages.entries()) {
    const field = `packages[${index}].appId`;
    if (shared) ensure(sharedIds.has(appId), field, 'the id of one of sharedUsers', appId);
    else ensureNew(takenIds, appId, field);
    ensure(shared || isLoaded || inRange(APP, appId), field, "an app's id", appId);
  }
  ensure(!takenIds.has(state.appIdFloor), 'appIdFloor', 'an app id that is free', state.appIdFloor);
}

export function checkPackages(state: PackagesState, apiLevel: number, isLoaded: boolean): void {
  checkAppIds(state, apiLevel, isLoaded);
  const names = new Set<string>();
  for (const [index, saved] of state.packages.entries()) {
    const { packageName, status, system, privileged, apk, factoryApk, userIds } = saved;
    const at = `packages[${index}]`;
    ensureNew(names, packageName, `${at}.packageName`);
    const isInUse = system || userIds.length > 0;
    ensure(status !== 'data-only' || !isInUse, `${at}.status`, 'that of a package which is installed', status);
    ensure(system || factoryApk === null, `${at}.factoryApk`, 'null outside the system image', factoryApk);
    if (isLoaded) continue;
    ensure(
      privileged === false || (system && privileged === true),
      `${at}.privileged`,
      'false, or true for a system app',
      privileged,
    );
    ensure(isPackageName(packageName), `${at}.packageName`, 'a package name', packageName);
    ensure(isKnown(apk.signing), `${at}.apk.signing.certificates`, 'at least one', apk.signing.certificates.length);
  }
  ensure(isLoaded || names.has(PLATFORM_PACKAGE), 'packages', `"${PLATFORM_PACKAGE}" among them`, state.packages);
}
