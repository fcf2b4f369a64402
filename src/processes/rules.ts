import { rulesByLevel } from '../core/api-level.js';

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
  readonly userZeroUsesDataData: boolean;
  /** Whether the package `android` has `/data/system` in every user, and not just in user 0. */
  readonly platformHasOneDataDir: boolean;
}

export const EXTERNAL_STORAGE_GID = 1077;

type PermissionRow = readonly [name: string, gids: readonly number[], firstLevel?: number, lastLevel?: number];

// From platform.xml, which is not among the SDK sources. The levels of change lie between the releases that were read.
const PERMISSIONS: readonly PermissionRow[] = [
  ['INTERNET', [3003]],
  ['BLUETOOTH_ADMIN', [3001]],
  ['BLUETOOTH', [3002]],
  ['BLUETOOTH_STACK', [3008], 19, 23],
  ['BLUETOOTH_STACK', [3008, 3010], 24, 25],
  ['BLUETOOTH_STACK', [1002, 3010], 26, 26],
  ['BLUETOOTH_STACK', [1002, 3010, 3011], 27],
  ['READ_LOGS', [1007], 19, 36],
  ['READ_LOGS', [1007, 1096], 37],
  ['DIAGNOSTIC', [1004, 2002]],
  ['LOOP_RADIO', [1030]],
  ['MANAGE_VOICE_KEYPHRASES', [1005], 21],
  ['ACCESS_FM_RADIO', [1013], 23, 26],
  ['ACCESS_BROADCAST_RADIO', [1013], 27],
  ['USE_RESERVED_DISK', [1065], 28],
  ['WRITE_SECURITY_LOG', [1091], 33],
  ['READ_UPDATE_ENGINE_LOGS', [1096], 37],
  ['VIRTUAL_INPUT_DEVICE', [3011], 37],
  ['MANAGE_VIRTUAL_MACHINE', [3013], 37],
  ['NET_TUNNELING', [1016]],
  ['ACCESS_MTP', [1024]],
  ['NET_ADMIN', [3005]],
  ['ACCESS_CACHE_FILESYSTEM', [2001]],
  ['READ_NETWORK_USAGE_HISTORY', [3006]],
  ['MODIFY_NETWORK_ACCOUNTING', [3007], 19, 26],
  ['UPDATE_DEVICE_STATS', [3007], 27],
  ['MAINLINE_NETWORK_STACK', [3005, 3004], 30],
  ['READ_EXTERNAL_STORAGE', [1028], 19, 22],
  ['WRITE_EXTERNAL_STORAGE', [1028, 1015], 19, 22],
  ['ACCESS_ALL_EXTERNAL_STORAGE', [1028, 1015, 1035], 19, 22],
  ['MANAGE_EXTERNAL_STORAGE', [EXTERNAL_STORAGE_GID], 30, 30],
  ['WRITE_MEDIA_STORAGE', [1023], 19, 22],
  ['WRITE_MEDIA_STORAGE', [1023, 1015], 23, 27],
  ['WRITE_MEDIA_STORAGE', [1023], 28, 29],
];

function gidOrder(level: number): GidSource[] {
  if (level >= 31) return ['permissions', 'shared', 'cache', 'user', 'storage'];
  if (level >= 30) return ['permissions', 'shared', 'cache', 'user'];
  if (level >= 26) return ['shared', 'cache', 'user', 'permissions'];
  return level >= 21 ? ['shared', 'user', 'permissions'] : ['shared', 'permissions'];
}

export const processRules: (apiLevel: number) => ProcessRules = rulesByLevel((level) => ({
  apiLevel: level,
  gidOrder: gidOrder(level),
  repeatsUserGid: level < 30,
  gidsByPermission: new Map(
    PERMISSIONS.filter(([, , first = 0, last = Infinity]) => level >= first && level <= last).map(([name, gids]) => [
      `android.permission.${name}`,
      gids,
    ]),
  ),
  ordersPermissionsByHash: level >= 23,
  mergesRepeatedGids: level < 31,
  userZeroUsesDataData: level < 23,
  platformHasOneDataDir: level >= 24,
}));
