// Determines which package or shared user owns each app id, even if the source is incomplete or contradicts itself.
import type { SharedUserState } from '../../../packages/records.js';
import { packageRules } from '../../../packages/rules.js';
import { UNKNOWN_SIGNING } from '../../../packages/signing.js';
import { APP, INVALID_UID } from '../../../uid/ranges.js';
import type { Inventory, ReportedPackage, ReportedSharedUser } from '../inventory.js';
import type { Warnings } from '../warnings.js';

/** A shared user without its members: its name, app id and certificates. The loader works these out first. */
export type Owner = Pick<SharedUserState, 'name' | 'appId' | 'signing'>;

export interface Owners {
  readonly packages: readonly ReportedPackage[];
  /**
   * The shared users, keyed by app id. Some are named in the loaded files or dumps. The others are inferred, for
   * example because two packages have the same app id.
   */
  readonly sharedUsers: ReadonlyMap<number, Owner>;
}

/**
 * Returns the entries that Android would load. Each of these is dropped with a warning:
 * - an entry with no name
 * - an entry that repeats an earlier name
 * - an entry whose app id is out of range
 */
function loadable<T extends { appId: number }>(
  entries: readonly T[],
  nameOf: (entry: T) => string,
  warnings: Warnings,
): T[] {
  const byName = new Map<string, T>();
  for (const entry of entries) {
    const name = nameOf(entry);
    if (name === '') {
      warnings.add(`the entry with app id ${entry.appId}`, 'has no name, and is left out');
    } else if (byName.has(name)) {
      warnings.add(name, 'occurs twice, and the second is left out');
    } else if (entry.appId < 0 || entry.appId > APP.last) {
      warnings.add(`app id ${entry.appId} of ${name}`, 'is out of range, and is left out');
    } else {
      byName.set(name, entry);
    }
  }
  return [...byName.values()];
}

/** Returns the shared users that the loaded files or dumps name, keyed by app id. */
function namedSharedUsers(reported: readonly ReportedSharedUser[], warnings: Warnings): Map<number, Owner> {
  const entries = loadable(reported, ({ name }) => name, warnings);
  const sharedUsers = new Map<number, Owner>();
  for (const { name, appId, signing = UNKNOWN_SIGNING } of entries) {
    if (sharedUsers.has(appId)) warnings.add(name, 'has the app id of another shared user, and is left out');
    else sharedUsers.set(appId, { name, appId, signing });
  }
  return sharedUsers;
}

/**
 * Returns the names of Android's built-in shared users by app id, such as `android.uid.phone` for 1001. A name that is
 * already in `named` is left out.
 */
function unusedBuiltInNames(named: ReadonlyMap<number, Owner>, apiLevel: number): Map<number, string> {
  const usedNames = new Set([...named.values()].map(({ name }) => name));
  const names = new Map<number, string>();
  for (const [name, appId] of packageRules(apiLevel).builtInSharedUsers) {
    if (!usedNames.has(name)) names.set(appId, name);
  }
  return names;
}

export function ownersOf(inventory: Inventory, apiLevel: number): Owners {
  const { warnings } = inventory;
  // Skip SDK libraries and APEXes, which are packages that have no app id.
  const apps = inventory.packages.filter(({ appId }) => appId !== INVALID_UID);
  const packages = loadable(apps, ({ packageName }) => packageName, warnings);
  const sharedUsers = namedSharedUsers(inventory.sharedUsers, warnings);
  const builtInNames = unusedBuiltInNames(sharedUsers, apiLevel);

  const seenAppIds = new Set<number>();
  for (const { packageName, appId, isShared } of packages) {
    const isTaken = seenAppIds.has(appId) || sharedUsers.has(appId);
    seenAppIds.add(appId);
    if (isTaken && isShared === false) warnings.add(packageName, 'has the app id of another owner, so they share it');

    const needsSharedUser = isTaken || builtInNames.has(appId) || isShared === true;
    if (needsSharedUser && !sharedUsers.has(appId)) {
      sharedUsers.set(appId, {
        name: builtInNames.get(appId) ?? null,
        appId,
        signing: UNKNOWN_SIGNING,
      });
    }
  }
  return { packages, sharedUsers };
}
