// Models how ActivityManagerService (ProcessList from API 29) computes the supplementary gids of a process.
import { cacheAppGid, sharedAppGid, userGid } from '../uid/arithmetic.js';
import { javaHashCode } from '../uid/java-int.js';
import { ERR_GID, SYSTEM_USER_ID } from '../uid/ranges.js';
import { EXTERNAL_STORAGE_GID, type GidSource, type ProcessRules } from './rules.js';

/** The permissions and gids that one package contributes to its uid. */
export interface Grant {
  readonly permissions: readonly string[];
  /** The gids that the loaded files or dumps list for the package. The permissions that granted them are not known. */
  readonly listedGids: readonly number[];
}

const MANAGE_EXTERNAL_STORAGE = 'android.permission.MANAGE_EXTERNAL_STORAGE';

export function permissionGids(grants: readonly Grant[], rules: ProcessRules): number[] {
  const { gidsByPermission } = rules;
  const granted = new Set(grants.flatMap(({ permissions }) => permissions));
  const withGids = [...granted].filter((name) => gidsByPermission.has(name));
  if (rules.ordersPermissionsByHash) withGids.sort((a, b) => javaHashCode(a) - javaHashCode(b));

  const listed = new Set(grants.flatMap(({ listedGids }) => listedGids));
  const derived = withGids.flatMap((name) => gidsByPermission.get(name) ?? []);
  const gids = [...listed, ...derived.filter((gid) => !listed.has(gid))];
  return rules.mergesRepeatedGids ? [...new Set(gids)] : gids;
}

/**
 * Returns what a process's gid list holds in the place of the app's shared gid or cache gid. Normally that is `[gid]`.
 * If the app id has no such gid, `gid` is `ERR_GID`. Before API 30, the user's gid (9997 for user 0) then takes its
 * place. From API 30 nothing does, and the result is empty.
 */
function gidOrFallback(gid: number, userId: number, rules: ProcessRules): number[] {
  if (gid !== ERR_GID) return [gid];
  return rules.repeatsUserGid ? [userGid(userId)] : [];
}

export function supplementaryGids(
  userId: number,
  appId: number,
  grants: readonly Grant[],
  rules: ProcessRules,
): number[] {
  const managesStorage = grants.some(({ permissions }) => permissions.includes(MANAGE_EXTERNAL_STORAGE));
  const gids: Record<GidSource, number[]> = {
    permissions: permissionGids(grants, rules),
    shared: gidOrFallback(sharedAppGid(appId, rules.apiLevel), userId, rules),
    // A process of any user gets user 0's cache gid, because Android computes this gid without the user id.
    cache: gidOrFallback(cacheAppGid(SYSTEM_USER_ID, appId, rules.apiLevel), userId, rules),
    user: [userGid(userId)],
    storage: managesStorage ? [EXTERNAL_STORAGE_GID] : [],
  };
  return rules.gidOrder.flatMap((source) => gids[source]);
}
