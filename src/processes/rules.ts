import { rulesByLevel } from '../core/api-level.js';
import { type UidRules, uidRules } from '../uid/rules.js';

export type GidSource = 'permissions' | 'shared' | 'cache' | 'user';

export interface ProcessRules {
  readonly uid: UidRules;
  readonly gidOrder: readonly GidSource[];
  /** Whether the user gid takes the place of a shared or cache gid that does not exist, or that place is left out. */
  readonly repeatsUserGid: boolean;
  readonly gidsByPermission: ReadonlyMap<string, readonly number[]>;
  /** From API 23 the granted permissions are in an ArrayMap, which is ordered by the hash of its keys. */
  readonly ordersPermissionsByHash: boolean;
  readonly mergesRepeatedGids: boolean;
  readonly userZeroUsesDataData: boolean;
}

type PermissionRow = readonly [name: string, gids: readonly number[], firstLevel?: number, lastLevel?: number];

// From platform.xml, which is not among the SDK sources. The levels of change lie between the releases that were read.
const PERMISSIONS: readonly PermissionRow[] = [
  ['INTERNET', [3003]],
  ['BLUETOOTH_ADMIN', [3001]],
  ['BLUETOOTH', [3002]],
  ['READ_LOGS', [1007]],
  ['NET_TUNNELING', [1016]],
  ['ACCESS_MTP', [1024]],
  ['NET_ADMIN', [3005]],
  ['ACCESS_CACHE_FILESYSTEM', [2001]],
  ['READ_NETWORK_USAGE_HISTORY', [3006]],
  ['UPDATE_DEVICE_STATS', [3007], 26],
  ['MAINLINE_NETWORK_STACK', [3005, 3004], 30],
  ['READ_EXTERNAL_STORAGE', [1028], 19, 22],
  ['WRITE_EXTERNAL_STORAGE', [1028, 1015], 19, 22],
  ['WRITE_MEDIA_STORAGE', [1023], 19, 22],
  ['WRITE_MEDIA_STORAGE', [1023, 1015], 23, 27],
  ['WRITE_MEDIA_STORAGE', [1023], 28, 29],
];

function gidOrder(level: number): GidSource[] {
  if (level >= 30) return ['permissions', 'shared', 'cache', 'user'];
  if (level >= 26) return ['shared', 'cache', 'user', 'permissions'];
  return level >= 21 ? ['shared', 'user', 'permissions'] : ['shared', 'permissions'];
}

export const processRules: (apiLevel: number) => ProcessRules = rulesByLevel((level) => ({
  uid: uidRules(level),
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
}));
