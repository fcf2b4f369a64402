// What the files of /data/system give away about their release, for when packages.xml does not state it.
import { settingsRules } from '../../../settings/rules.js';
import { PACKAGES_LIST_COLUMNS, SECURE_SETTINGS_VERSIONS, fileRules } from '../../rules.js';
import type { Clue } from '../inventory.js';
import type { ParsedFiles } from './parsed-files.js';

const FITS_ANY_LEVEL: Clue = () => true;

/** A device that has an SSAID table runs a release that has SSAIDs. */
function ssaidClue({ users }: ParsedFiles): Clue {
  const hasTable = [...users.values()].some(({ ssaid }) => ssaid !== undefined);
  if (!hasTable) return FITS_ANY_LEVEL;
  return (level) => settingsRules(level).hasSsaid;
}

/** `settings_secure.xml` has the version of its release, which a phone maker or a later update may have raised. */
function settingsVersionClue({ users }: ParsedFiles): Clue {
  const userWithTable = [...users.values()].find(({ secure }) => secure !== undefined);
  const version = userWithTable?.secure?.version;
  if (version === undefined) return FITS_ANY_LEVEL;

  const newestKnownVersion = Math.max(...SECURE_SETTINGS_VERSIONS.values());
  if (version > newestKnownVersion) return FITS_ANY_LEVEL;

  return (level) => {
    const versionOfLevel = SECURE_SETTINGS_VERSIONS.get(level);
    return versionOfLevel !== undefined && versionOfLevel <= version;
  };
}

/** A `packages.list` that lacks the later columns is from before the releases that added them. */
function columnsClue({ packagesList }: ParsedFiles): Clue {
  const row = packagesList?.[0];
  if (row === undefined || row.profileable !== undefined) return FITS_ANY_LEVEL;

  const columns =
    row.versionCode === undefined ? PACKAGES_LIST_COLUMNS.upToGids : PACKAGES_LIST_COLUMNS.upToVersionCode;
  return (level) => fileRules(level).packagesListColumns <= columns;
}

export function cluesIn(files: ParsedFiles): Clue[] {
  return [ssaidClue(files), settingsVersionClue(files), columnsClue(files)];
}
