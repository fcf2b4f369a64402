import { type ApiLevelRange, isInApiRange, rulesByApiLevel } from '../core/api-level.js';

export type GidSource = 'permissions' | 'shared' | 'cache' | 'user' | 'storage';

export interface ProcessRules {
  readonly apiLevel: number;
  readonly gidOrder: readonly GidSource[];
  /**
   * Whether a process's gid list repeats the user's gid (9997 for user 0) in place of a missing shared gid or cache
   * gid. If false, the list is shorter.
   */
  readonly repeatsUserGid: boolean;
  readonly gidsByPermission: ReadonlyMap<string, readonly number[]>;
  /**
   * Whether permission gids are ordered by the hash code of the permission's name. From API 23 Android keeps granted
   * permissions in an ArrayMap, which has that order.
   */
  readonly ordersPermissionsByHash: boolean;
  readonly mergesRepeatedGids: boolean;
}

export const EXTERNAL_STORAGE_GID = 1077;

interface PermissionRow extends ApiLevelRange {
  /** The permission's name without the prefix `android.permission.`. */
  readonly name: string;
  readonly gids: readonly number[];
}

// The gids that each permission grants. Android reads them from /system/etc/permissions/platform.xml, in
// `SystemConfig.readPermission`.
// Some API levels below are inferred. platform.xml is not in the SDK sources, so it was checked for only some releases.
// If two checked releases differ, the change could have come at any API level after the first, up to the second.
const PERMISSIONS: readonly PermissionRow[] = [
  { name: 'INTERNET', gids: [3003], firstApiLevel: 19 },
  { name: 'BLUETOOTH_ADMIN', gids: [3001], firstApiLevel: 19 },
  { name: 'BLUETOOTH', gids: [3002], firstApiLevel: 19 },
  { name: 'BLUETOOTH_STACK', gids: [3008], firstApiLevel: 19, lastApiLevel: 23 },
  { name: 'BLUETOOTH_STACK', gids: [3008, 3010], firstApiLevel: 24, lastApiLevel: 25 },
  { name: 'BLUETOOTH_STACK', gids: [1002, 3010], firstApiLevel: 26, lastApiLevel: 26 },
  { name: 'BLUETOOTH_STACK', gids: [1002, 3010, 3011], firstApiLevel: 27 },
  { name: 'READ_LOGS', gids: [1007], firstApiLevel: 19, lastApiLevel: 35 },
  // platform.xml names these groups `log` and `update_engine_log`.
  { name: 'READ_LOGS', gids: [1007, 1096], firstApiLevel: 36 },
  { name: 'DIAGNOSTIC', gids: [1004, 2002], firstApiLevel: 19 },
  { name: 'LOOP_RADIO', gids: [1030], firstApiLevel: 19 },
  { name: 'MANAGE_VOICE_KEYPHRASES', gids: [1005], firstApiLevel: 21 },
  { name: 'ACCESS_FM_RADIO', gids: [1013], firstApiLevel: 23, lastApiLevel: 26 },
  { name: 'ACCESS_BROADCAST_RADIO', gids: [1013], firstApiLevel: 27 },
  { name: 'USE_RESERVED_DISK', gids: [1065], firstApiLevel: 28 },
  { name: 'WRITE_SECURITY_LOG', gids: [1091], firstApiLevel: 33 },
  { name: 'READ_UPDATE_ENGINE_LOGS', gids: [1096], firstApiLevel: 37 },
  // platform.xml names this group `uhid`.
  { name: 'VIRTUAL_INPUT_DEVICE', gids: [3011], firstApiLevel: 31 },
  // platform.xml names this group `virtualmachine`.
  { name: 'MANAGE_VIRTUAL_MACHINE', gids: [3013], firstApiLevel: 35 },
  { name: 'NET_TUNNELING', gids: [1016], firstApiLevel: 19 },
  { name: 'ACCESS_MTP', gids: [1024], firstApiLevel: 19 },
  { name: 'NET_ADMIN', gids: [3005], firstApiLevel: 19 },
  { name: 'ACCESS_CACHE_FILESYSTEM', gids: [2001], firstApiLevel: 19 },
  { name: 'READ_NETWORK_USAGE_HISTORY', gids: [3006], firstApiLevel: 19 },
  { name: 'MODIFY_NETWORK_ACCOUNTING', gids: [3007], firstApiLevel: 19, lastApiLevel: 26 },
  { name: 'UPDATE_DEVICE_STATS', gids: [3007], firstApiLevel: 27 },
  { name: 'MAINLINE_NETWORK_STACK', gids: [3005, 3004], firstApiLevel: 30 },
  { name: 'READ_EXTERNAL_STORAGE', gids: [1028], firstApiLevel: 19, lastApiLevel: 22 },
  { name: 'WRITE_EXTERNAL_STORAGE', gids: [1028, 1015], firstApiLevel: 19, lastApiLevel: 22 },
  { name: 'ACCESS_ALL_EXTERNAL_STORAGE', gids: [1028, 1015, 1035], firstApiLevel: 19, lastApiLevel: 22 },
  { name: 'MANAGE_EXTERNAL_STORAGE', gids: [EXTERNAL_STORAGE_GID], firstApiLevel: 30, lastApiLevel: 30 },
  { name: 'WRITE_MEDIA_STORAGE', gids: [1023], firstApiLevel: 19, lastApiLevel: 22 },
  { name: 'WRITE_MEDIA_STORAGE', gids: [1023, 1015], firstApiLevel: 23, lastApiLevel: 27 },
  { name: 'WRITE_MEDIA_STORAGE', gids: [1023], firstApiLevel: 28, lastApiLevel: 29 },
];

function gidOrder(apiLevel: number): GidSource[] {
  if (apiLevel >= 31) return ['permissions', 'shared', 'cache', 'user', 'storage'];
  if (apiLevel >= 30) return ['permissions', 'shared', 'cache', 'user'];
  if (apiLevel >= 26) return ['shared', 'cache', 'user', 'permissions'];
  if (apiLevel >= 21) return ['shared', 'user', 'permissions'];
  return ['shared', 'permissions'];
}

function gidsByPermission(apiLevel: number): Map<string, readonly number[]> {
  const rows = PERMISSIONS.filter((row) => isInApiRange(row, apiLevel));
  return new Map(rows.map(({ name, gids }) => [`android.permission.${name}`, gids]));
}

export const processRules: (apiLevel: number) => ProcessRules = rulesByApiLevel((apiLevel) => ({
  apiLevel,
  gidOrder: gidOrder(apiLevel),
  repeatsUserGid: apiLevel < 30,
  gidsByPermission: gidsByPermission(apiLevel),
  ordersPermissionsByHash: apiLevel >= 23,
  mergesRepeatedGids: apiLevel < 31,
}));
