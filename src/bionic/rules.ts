import { rulesByLevel } from '../core/api-level.js';
import {
  APP,
  APP_ZYGOTE,
  CACHE_GID,
  EXTERNAL_CACHE_GID,
  EXTERNAL_GID,
  ISOLATED,
  OEM_HIGH,
  OEM_LOW,
  type Range,
  SHARED_GID,
  between,
} from '../uid/ranges.js';
import { isolatedRange } from '../uid/rules.js';
import { type IdTable, idTableAt } from './id-table.js';

/** How one of the two databases, passwd or group, names ids on one release. */
export interface NamingRules {
  readonly table: IdTable;
  /** The table entries that users other than 0 have too, as in `u10_system`. */
  readonly perUser: IdTable;
  readonly oemRanges: readonly Range[];
  /** Subtracted from an OEM id to give the number in `oem_<n>`. */
  readonly oemBase: number;
  /** The ids from 10000 up that have an entry, in every user. */
  readonly namedRanges: readonly Range[];
  /** User 0's ids that are named `all_a<n>`. */
  readonly sharedRange: Range | undefined;
  readonly parsesShared: boolean;
  /** The blocks that are named `a<n>` and a suffix. */
  readonly suffixes: readonly (readonly [suffix: string, range: Range])[];
  readonly isolatedStart: number;
}

export interface BionicRules {
  readonly passwd: NamingRules;
  readonly group: NamingRules;
  readonly shell: string;
  readonly oemShell: string;
}

const PER_USER_NAMES = ['system', 'radio', 'bluetooth', 'log', 'nfc', 'shell', 'secure_element', 'network_stack'];

function namedRanges(level: number, lastAppBlock: Range): Range[] {
  if (level < 28) return [between(APP.first, ISOLATED.last)];
  return [between(APP.first, (level < 30 ? SHARED_GID : lastAppBlock).last), isolatedRange(level)];
}

const SUFFIXES: NamingRules['suffixes'] = [
  ['_cache', CACHE_GID],
  ['_ext', EXTERNAL_GID],
  ['_ext_cache', EXTERNAL_CACHE_GID],
];

export const bionicRules: (apiLevel: number) => BionicRules = rulesByLevel((level) => {
  const table = idTableAt(level);
  const passwd: NamingRules = {
    table,
    perUser: level >= 30 ? idTableAt(level, PER_USER_NAMES) : table,
    oemRanges: level >= 26 ? [OEM_LOW, OEM_HIGH] : level >= 24 ? [OEM_HIGH] : [],
    oemBase: level >= 26 ? 0 : OEM_HIGH.first,
    namedRanges: namedRanges(level, APP),
    sharedRange: level >= 23 ? undefined : between(SHARED_GID.first, APP_ZYGOTE.last),
    parsesShared: false,
    suffixes: [],
    isolatedStart: isolatedRange(level).first,
  };
  const shell = level >= 30 ? '/bin/sh' : '/system/bin/sh';
  return {
    passwd,
    group: {
      ...passwd,
      namedRanges: namedRanges(level, EXTERNAL_CACHE_GID),
      sharedRange: passwd.sharedRange ?? SHARED_GID,
      parsesShared: level >= 23,
      suffixes: SUFFIXES.slice(0, level >= 30 ? 3 : level >= 26 ? 1 : 0),
    },
    shell,
    oemShell: level === 29 ? '/vendor/bin/sh' : shell,
  };
});
