import { type LevelSpan, inSpan, rulesByLevel } from '../core/api-level.js';

export type GidSource = 'permissions' | 'shared' | 'cache' | 'user' | 'storage';

export interface ProcessRules {
  readonly apiLevel: number;
  readonly gidOrder: readonly GidSource[];
  /** Whether the user gid takes the place of a shared or cache gid that does not exist, or that place is left out. */
  readonly repeatsUserGid: boolean;
  readonly gidsByPermission: ReadonlyMap<string, readonly number[]>;
  /** From API 23 the granted permissions are in an ArrayMap, which is ordered by the hash of its keys. */
  readonly ordersPermissionsByHash: boolean;
  readonly mergesRepeatedGids: boolean;
}

export const EXTERNAL_STORAGE_GID = 1077;

interface PermissionRow extends LevelSpan {
  /** Without `android.permission.` before it. */
  readonly name: string;
  readonly gids: readonly number[];
}

// From /system/etc/permissions/platform.xml, which SystemConfig.readPermission reads. It is not among the SDK sources, so
// some levels of change are inferred: they lie between the releases that were read.
const PERMISSIONS: readonly PermissionRow[] = [
  { name: 'INTERNET', gids: [3003], firstLevel: 19 },
  { name: 'BLUETOOTH_ADMIN', gids: [3001], firstLevel: 19 },
  { name: 'BLUETOOTH', gids: [3002], firstLevel: 19 },
  { name: 'BLUETOOTH_STACK', gids: [3008], firstLevel: 19, lastLevel: 23 },
  { name: 'BLUETOOTH_STACK', gids: [3008, 3010], firstLevel: 24, lastLevel: 25 },
  { name: 'BLUETOOTH_STACK', gids: [1002, 3010], firstLevel: 26, lastLevel: 26 },
  { name: 'BLUETOOTH_STACK', gids: [1002, 3010, 3011], firstLevel: 27 },
  { name: 'READ_LOGS', gids: [1007], firstLevel: 19, lastLevel: 35 },
  // platform.xml: the groups log and update_engine_log.
  { name: 'READ_LOGS', gids: [1007, 1096], firstLevel: 36 },
  { name: 'DIAGNOSTIC', gids: [1004, 2002], firstLevel: 19 },
  { name: 'LOOP_RADIO', gids: [1030], firstLevel: 19 },
  { name: 'MANAGE_VOICE_KEYPHRASES', gids: [1005], firstLevel: 21 },
  { name: 'ACCESS_FM_RADIO', gids: [1013], firstLevel: 23, lastLevel: 26 },
  { name: 'ACCESS_BROADCAST_RADIO', gids: [1013], firstLevel: 27 },
  { name: 'USE_RESERVED_DISK', gids: [1065], firstLevel: 28 },
  { name: 'WRITE_SECURITY_LOG', gids: [1091], firstLevel: 33 },
  { name: 'READ_UPDATE_ENGINE_LOGS', gids: [1096], firstLevel: 37 },
  // platform.xml: the group uhid.
  { name: 'VIRTUAL_INPUT_DEVICE', gids: [3011], firstLevel: 31 },
  // platform.xml: the group virtualmachine.
  { name: 'MANAGE_VIRTUAL_MACHINE', gids: [3013], firstLevel: 35 },
  { name: 'NET_TUNNELING', gids: [1016], firstLevel: 19 },
  { name: 'ACCESS_MTP', gids: [1024], firstLevel: 19 },
  { name: 'NET_ADMIN', gids: [3005], firstLevel: 19 },
  { name: 'ACCESS_CACHE_FILESYSTEM', gids: [2001], firstLevel: 19 },
  { name: 'READ_NETWORK_USAGE_HISTORY', gids: [3006], firstLevel: 19 },
  { name: 'MODIFY_NETWORK_ACCOUNTING', gids: [3007], firstLevel: 19, lastLevel: 26 },
  { name: 'UPDATE_DEVICE_STATS', gids: [3007], firstLevel: 27 },
  { name: 'MAINLINE_NETWORK_STACK', gids: [3005, 3004], firstLevel: 30 },
  { name: 'READ_EXTERNAL_STORAGE', gids: [1028], firstLevel: 19, lastLevel: 22 },
  { name: 'WRITE_EXTERNAL_STORAGE', gids: [1028, 1015], firstLevel: 19, lastLevel: 22 },
  { name: 'ACCESS_ALL_EXTERNAL_STORAGE', gids: [1028, 1015, 1035], firstLevel: 19, lastLevel: 22 },
  { name: 'MANAGE_EXTERNAL_STORAGE', gids: [EXTERNAL_STORAGE_GID], firstLevel: 30, lastLevel: 30 },
  { name: 'WRITE_MEDIA_STORAGE', gids: [1023], firstLevel: 19, lastLevel: 22 },
  { name: 'WRITE_MEDIA_STORAGE', gids: [1023, 1015], firstLevel: 23, lastLevel: 27 },
  { name: 'WRITE_MEDIA_STORAGE', gids: [1023], firstLevel: 28, lastLevel: 29 },
];

function gidOrder(level: number): GidSource[] {
  if (level >= 31) return ['permissions', 'shared', 'cache', 'user', 'storage'];
  if (level >= 30) return ['permissions', 'shared', 'cache', 'user'];
  if (level >= 26) return ['shared', 'cache', 'user', 'permissions'];
  if (level >= 21) return ['shared', 'user', 'permissions'];
  return ['shared', 'permissions'];
}

function gidsByPermission(level: number): Map<string, readonly number[]> {
  const rows = PERMISSIONS.filter((row) => inSpan(row, level));
  return new Map(rows.map(({ name, gids }) => [`android.permission.${name}`, gids]));
}

export const processRules: (apiLevel: number) => ProcessRules = rulesByLevel((level) => ({
  apiLevel: level,
  gidOrder: gidOrder(level),
  repeatsUserGid: level < 30,
  gidsByPermission: gidsByPermission(level),
  ordersPermissionsByHash: level >= 23,
  mergesRepeatedGids: level < 31,
}));
