// Works out which API levels the files of /data/system could be from, in case packages.xml does not state the API
// level. Each `Clue` is a test of whether one API level fits the files.
import { MIN_API_LEVEL } from '../../../core/api-level.js';
import { settingsRules } from '../../../settings/rules.js';
import { APP } from '../../../uid/ranges.js';
import { PACKAGES_LIST_COLUMNS, fileRules } from '../../rules.js';
import type { PackagesListRow } from '../../system/packages-list.js';
import { parseSeinfo } from '../../system/seinfo.js';
import type { Clue } from '../inventory.js';
import type { ParsedFiles } from './parsed-files.js';

const FITS_ANY_API_LEVEL: Clue = () => true;

/** If any user has a `settings_ssaid.xml`, the release must be one that has SSAIDs. */
function ssaidClue({ users }: ParsedFiles): Clue {
  const hasTable = [...users.values()].some(({ ssaid }) => ssaid !== undefined);
  if (!hasTable) return FITS_ANY_API_LEVEL;
  return (apiLevel) => settingsRules(apiLevel).hasSsaid;
}

/**
 * Each release writes its own `version` in `settings_secure.xml`. A phone maker or a later update can raise that
 * number. So a release fits if its own number is no higher than the file's.
 */
function settingsVersionClue({ users }: ParsedFiles): Clue {
  const userWithTable = [...users.values()].find(({ secure }) => secure !== undefined);
  const version = userWithTable?.secure?.version;
  if (version === undefined) return FITS_ANY_API_LEVEL;

  return (apiLevel) => {
    const { hasSettingsFiles, secureSettingsVersion } = fileRules(apiLevel);
    return hasSettingsFiles && secureSettingsVersion <= version;
  };
}

function columnCountOf({ profileable, versionCode }: PackagesListRow): number {
  if (profileable !== undefined) return PACKAGES_LIST_COLUMNS.upToInstaller;
  if (versionCode !== undefined) return PACKAGES_LIST_COLUMNS.upToVersionCode;
  return PACKAGES_LIST_COLUMNS.upToGids;
}

/**
 * The number of columns in packages.list narrows down the release, as later releases have more columns. A row with no
 * seinfo column is older than any known release, so only the lowest API level fits.
 */
function columnsClue(row: PackagesListRow): Clue {
  if (row.seinfo === undefined) return (apiLevel) => apiLevel === MIN_API_LEVEL;
  const columns = columnCountOf(row);
  return (apiLevel) => fileRules(apiLevel).packagesListColumns === columns;
}

/** Only up to API 23 does packages.list have data folders under `/data/data`. Later releases use `/data/user/0`. */
function dataDirClue(rows: readonly PackagesListRow[]): Clue {
  const hasDataData = rows.some(({ dataDir }) => dataDir.startsWith('/data/data/'));
  if (!hasDataData) return FITS_ANY_API_LEVEL;
  return (apiLevel) => fileRules(apiLevel).listsDataData;
}

/** The seinfo column of packages.list includes a target SDK from API 26, and not before. */
function seinfoClue({ seinfo = '' }: PackagesListRow): Clue {
  const hasTarget = parseSeinfo(seinfo).targetSdk !== undefined;
  return (apiLevel) => fileRules(apiLevel).listsTargetSdk === hasTarget;
}

/**
 * Guesses that the API level is the highest target SDK among the apps with a system uid (an app id below 10000). Those
 * apps are built with the release, and some of them target that release.
 */
function systemTargetClue(rows: readonly PackagesListRow[]): Clue {
  let highest = 0;
  for (const { appId, seinfo = '' } of rows) {
    if (appId < APP.first) highest = Math.max(highest, parseSeinfo(seinfo).targetSdk ?? 0);
  }
  return (apiLevel) => apiLevel === highest;
}

function listClues(rows: readonly PackagesListRow[]): Clue[] {
  const [first] = rows;
  if (first === undefined) return [];
  return [columnsClue(first), dataDirClue(rows), seinfoClue(first), systemTargetClue(rows)];
}

/**
 * Returns the tests of which API levels fit the files. The most reliable come first, because a test that contradicts
 * earlier ones is ignored.
 */
export function cluesIn(files: ParsedFiles): Clue[] {
  return [ssaidClue(files), settingsVersionClue(files), ...listClues(files.packagesList ?? [])];
}
