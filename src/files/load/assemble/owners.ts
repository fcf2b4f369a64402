// Settles who owns each app id, where a source may be silent or contradict itself.
import type { SharedUserState } from '../../../packages/records.js';
import { packageRules } from '../../../packages/rules.js';
import { UNKNOWN_SIGNING } from '../../../packages/signing.js';
import { APP, INVALID_UID } from '../../../uid/ranges.js';
import type { Inventory, ReportedPackage } from '../inventory.js';
import type { Warnings } from '../warnings.js';

export interface Owners {
  readonly packages: readonly ReportedPackage[];
  /** By app id: those that the source names, and one for each other id that turns out to be shared. */
  readonly sharedUsers: ReadonlyMap<number, SharedUserState>;
}

/** Leaves out what Android would not load either: a second entry of a name, or an id outside the table. */
function loadable<T extends { appId: number }>(
  entries: readonly T[],
  nameOf: (entry: T) => string,
  warnings: Warnings,
): T[] {
  const byName = new Map<string, T>();
  for (const entry of entries) {
    const name = nameOf(entry);
    if (byName.has(name)) warnings.add(name, 'occurs twice, and the second is left out');
    else if (entry.appId < 0 || entry.appId > APP.last)
      warnings.add(`app id ${entry.appId} of ${name}`, 'is out of range, and is left out');
    else byName.set(name, entry);
  }
  return [...byName.values()];
}

export function ownersOf(inventory: Inventory, apiLevel: number): Owners {
  const { warnings } = inventory;
  // An SDK library is a package with no app id.
  const apps = inventory.packages.filter(({ appId }) => appId !== INVALID_UID);
  const packages = loadable(apps, ({ packageName }) => packageName, warnings);
  const sharedUsers = new Map<number, SharedUserState>();
  const named = loadable(inventory.sharedUsers, ({ name }) => name, warnings);
  for (const { name, appId, signing = UNKNOWN_SIGNING } of named) {
    if (sharedUsers.has(appId)) warnings.add(name, 'has the app id of another shared user, and is left out');
    else sharedUsers.set(appId, { name, appId, signing });
  }

  const names = new Set([...sharedUsers.values()].map(({ name }) => name));
  const builtIn = new Map<number, string>();
  for (const [name, appId] of packageRules(apiLevel).builtInSharedUsers) if (!names.has(name)) builtIn.set(appId, name);
  const seen = new Set<number>();
  for (const { packageName, appId, isShared } of packages) {
    const isTaken = seen.has(appId) || sharedUsers.has(appId);
    if (isTaken && isShared === false) warnings.add(packageName, 'has the app id of another owner, so they share it');
    if (!sharedUsers.has(appId) && (isTaken || builtIn.has(appId) || isShared === true)) {
      sharedUsers.set(appId, { name: builtIn.get(appId) ?? null, appId, signing: UNKNOWN_SIGNING });
    }
    seen.add(appId);
  }
  return { packages, sharedUsers };
}
