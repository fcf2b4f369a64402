// Models the supplementary gids of ActivityManagerService (ProcessList from API 29).
import { cacheAppGid, sharedAppGid, userGid } from '../uid/arithmetic.js';
import { javaHashCode } from '../uid/java-int.js';
import { ERR_GID, SYSTEM_USER_ID } from '../uid/ranges.js';
import { EXTERNAL_STORAGE_GID, type GidSource, type ProcessRules } from './rules.js';

/** What one package adds to the permissions of its uid. */
export interface Grant {
  readonly permissions: readonly string[];
  /** Gids that are known without the permissions behind them. */
  readonly listedGids: readonly number[];
}

export function permissionGids(grants: readonly Grant[], rules: ProcessRules): number[] {
  const { gidsByPermission } = rules;
  const names = [...new Set(grants.flatMap(({ permissions }) => permissions))].filter((name) =>
    gidsByPermission.has(name),
  );
  if (rules.ordersPermissionsByHash) names.sort((a, b) => javaHashCode(a) - javaHashCode(b));
  const listed = new Set(grants.flatMap(({ listedGids }) => listedGids));
  const gids = [
    ...listed,
    ...names.flatMap((name) => gidsByPermission.get(name) ?? []).filter((gid) => !listed.has(gid)),
  ];
  return rules.mergesRepeatedGids ? [...new Set(gids)] : gids;
}

export function supplementaryGids(
  userId: number,
  appId: number,
  grants: readonly Grant[],
  rules: ProcessRules,
): number[] {
  const user = userGid(userId);
  const orFallback = (gid: number): number[] => (gid !== ERR_GID ? [gid] : rules.repeatsUserGid ? [user] : []);
  const managesStorage = grants.some(({ permissions }) =>
    permissions.includes('android.permission.MANAGE_EXTERNAL_STORAGE'),
  );
  const gids: Record<GidSource, number[]> = {
    permissions: permissionGids(grants, rules),
    shared: orFallback(sharedAppGid(appId, rules.apiLevel)),
    // Android passes the app id alone, so a process of any user gets user 0's cache gid.
    cache: orFallback(cacheAppGid(SYSTEM_USER_ID, appId, rules.apiLevel)),
    user: [user],
    storage: managesStorage ? [EXTERNAL_STORAGE_GID] : [],
  };
  return rules.gidOrder.flatMap((source) => gids[source]);
}
