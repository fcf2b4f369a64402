// What the files of /data/system give away about their release, for when packages.xml does not state it.
import { MIN_API_LEVEL } from '../../../core/api-level.js';
import { settingsRules } from '../../../settings/rules.js';
import { APP } from '../../../uid/ranges.js';
import { PACKAGES_LIST_COLUMNS, fileRules } from '../../rules.js';
import type { PackagesListRow } from '../../system/packages-list.js';
import { parseSeinfo } from '../../system/seinfo.js';
import type { Clue } from '../inventory.js';
import type { ParsedFiles } from './parsed-files.js';

const FITS_ANY_API_LEVEL: Clue = () => true;

/** A device that has an SSAID table runs a release that has SSAIDs. */
function ssaidClue({ users }: ParsedFiles): Clue {
  const hasTable = [...users.values()].some(({ ssaid }) => ssaid !== undefined);
  if (!hasTable) return FITS_ANY_API_LEVEL;
  return (apiLevel) => settingsRules(apiLevel).hasSsaid;
}

/** `settings_secure.xml` has the version of its release, which a phone maker or a later update may have raised. */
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

/** Later releases have more columns. A list with no seinfo is older than any known release. */
function columnsClue(row: PackagesListRow): Clue {
  if (row.seinfo === undefined) return (apiLevel) => apiLevel === MIN_API_LEVEL;
  const columns = columnCountOf(row);
  return (apiLevel) => fileRules(apiLevel).packagesListColumns === columns;
}

/** The apps' folders are listed under `/data/data` up to API 23, and under `/data/user/0` since. */
function dataDirClue(rows: readonly PackagesListRow[]): Clue {
  const hasDataData = rows.some(({ dataDir }) => dataDir.startsWith('/data/data/'));
  if (!hasDataData) return FITS_ANY_API_LEVEL;
  return (apiLevel) => fileRules(apiLevel).listsDataData;
}

/** The seinfo has a target SDK from API 26. */
function seinfoClue({ seinfo = '' }: PackagesListRow): Clue {
  const hasTarget = parseSeinfo(seinfo).targetSdk !== undefined;
  return (apiLevel) => fileRules(apiLevel).listsTargetSdk === hasTarget;
}

/** The apps that run under the system's own uids are built with the release, and some of them target it. */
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

/** The surest come first, since a clue that contradicts earlier ones is passed over. */
export function cluesIn(files: ParsedFiles): Clue[] {
  return [ssaidClue(files), settingsVersionClue(files), ...listClues(files.packagesList ?? [])];
}
