import { rulesByApiLevel } from '../core/api-level.js';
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
import { uidRules } from '../uid/rules.js';
import { type IdTable, idTableAt, partOf } from './id-table.js';

/** A block of ids whose names end in a suffix, such as the `_cache` of `u0_a106_cache`. */
interface SuffixedBlock {
  readonly suffix: string;
  readonly range: Range;
}

/**
 * The rules by which one release turns ids into names. There is one set for uids (`passwd`) and one for gids (`group`).
 */
export interface NamingRules {
  readonly table: IdTable;
  /** The fixed ids that also have a name in users other than 0, such as `u10_system`. */
  readonly perUser: IdTable;
  readonly oemRanges: readonly Range[];
  /** The id from which the `<n>` in `oem_<n>` counts. With a base of 5000, the id 5001 is named `oem_1`. */
  readonly oemBase: number;
  /** The ranges of app ids, from 10000 up, that have a name in every user. */
  readonly namedRanges: readonly Range[];
  /** User 0's ids that are named `all_a<n>`. */
  readonly sharedRange: Range | undefined;
  /** Whether a name of the form `all_a<n>` can be looked up to get its id. */
  readonly parsesShared: boolean;
  readonly suffixes: readonly SuffixedBlock[];
  readonly isolatedStart: number;
}

export interface BionicRules {
  readonly passwd: NamingRules;
  readonly group: NamingRules;
  readonly shell: string;
  readonly oemShell: string;
}

const PER_USER_NAMES = ['system', 'radio', 'bluetooth', 'log', 'nfc', 'shell', 'secure_element', 'network_stack'];

/**
 * Returns the ranges of app ids, from 10000 up, that have a name in bionic:
 * - Before API 28: every id from 10000 to 99999.
 * - On API 28 and 29: 10000 to 59999 (the last shared gid), and the isolated ids.
 * - From API 30: 10000 to the end of `lastAppBlock`, and the isolated ids. That end differs for uids and gids.
 */
function namedRanges(apiLevel: number, lastAppBlock: Range): Range[] {
  const { isolatedRange } = uidRules(apiLevel);
  if (apiLevel < 28) return [between(APP.first, ISOLATED.last)];
  if (apiLevel < 30) return [between(APP.first, SHARED_GID.last), isolatedRange];
  return [between(APP.first, lastAppBlock.last), isolatedRange];
}

function oemRanges(apiLevel: number): Range[] {
  if (apiLevel >= 26) return [OEM_LOW, OEM_HIGH];
  if (apiLevel >= 24) return [OEM_HIGH];
  return [];
}

function groupSuffixes(apiLevel: number): SuffixedBlock[] {
  const blocks: SuffixedBlock[] = [];
  if (apiLevel >= 26) blocks.push({ suffix: '_cache', range: CACHE_GID });
  if (apiLevel >= 30) {
    blocks.push({ suffix: '_ext', range: EXTERNAL_GID }, { suffix: '_ext_cache', range: EXTERNAL_CACHE_GID });
  }
  return blocks;
}

/**
 * The ids that have a name such as `all_a106` before API 23: from the first shared gid to just below the isolated ids.
 */
const OLD_SHARED_RANGE = between(SHARED_GID.first, APP_ZYGOTE.last);

export const bionicRules: (apiLevel: number) => BionicRules = rulesByApiLevel((apiLevel) => {
  const table = idTableAt(apiLevel);
  const passwd: NamingRules = {
    table,
    perUser: apiLevel >= 30 ? partOf(table, PER_USER_NAMES) : table,
    oemRanges: oemRanges(apiLevel),
    oemBase: apiLevel >= 26 ? 0 : OEM_HIGH.first,
    namedRanges: namedRanges(apiLevel, APP),
    sharedRange: apiLevel >= 23 ? undefined : OLD_SHARED_RANGE,
    parsesShared: false,
    suffixes: [],
    isolatedStart: uidRules(apiLevel).isolatedRange.first,
  };
  const shell = apiLevel >= 30 ? '/bin/sh' : '/system/bin/sh';
  return {
    passwd,
    group: {
      ...passwd,
      namedRanges: namedRanges(apiLevel, EXTERNAL_CACHE_GID),
      sharedRange: apiLevel >= 23 ? SHARED_GID : OLD_SHARED_RANGE,
      parsesShared: apiLevel >= 23,
      suffixes: groupSuffixes(apiLevel),
    },
    shell,
    oemShell: apiLevel === 29 ? '/vendor/bin/sh' : shell,
  };
});
