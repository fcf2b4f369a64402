// Works out which release a set of files is from.
import { DEFAULT_API_LEVEL, MAX_KNOWN_API_LEVEL, MIN_API_LEVEL } from '../../core/api-level.js';
import { settingsRules } from '../../settings/rules.js';
import { SECURE_SETTINGS_VERSIONS, fileRules } from '../rules.js';
import type { ParsedFiles, Warn } from './parsed-files.js';
import { PACKAGES_XML } from './paths.js';

const LEVELS_UP_TO_DEFAULT = Array.from(
  { length: DEFAULT_API_LEVEL - MIN_API_LEVEL + 1 },
  (_, index) => MIN_API_LEVEL + index,
);

/** Each clue is a test that the right level passes. */
function cluesIn({ users, packagesList }: ParsedFiles): ((level: number) => boolean)[] {
  const files = [...users.values()];
  const version = files.find(({ secure }) => secure !== undefined)?.secure?.version ?? Infinity;
  const isNewerThanKnown = [...SECURE_SETTINGS_VERSIONS.values()].every((known) => known < version);
  const row = packagesList?.[0];
  const columns = row === undefined || row.profileable !== undefined ? Infinity : row.versionCode !== undefined ? 8 : 6;
  return [
    (level: number): boolean => settingsRules(level).hasSsaid || files.every(({ ssaid }) => ssaid === undefined),
    (level: number): boolean => isNewerThanKnown || (SECURE_SETTINGS_VERSIONS.get(level) ?? Infinity) <= version,
    (level: number): boolean => fileRules(level).packagesListColumns <= columns,
  ];
}

/** The newest level that fits the clues. One that would rule out every level is passed over. */
function guessLevel(files: ParsedFiles): number {
  let levels = LEVELS_UP_TO_DEFAULT;
  for (const fits of cluesIn(files)) if (levels.some(fits)) levels = levels.filter(fits);
  return Math.max(...levels);
}

export function releaseOf(files: ParsedFiles, given: number | undefined, warn: Warn): number {
  const stated = files.packagesXml?.apiLevel;
  if (given !== undefined && stated !== undefined && given !== stated)
    warn(`${PACKAGES_XML} is from API ${stated}, and is loaded as API ${given}`);
  const level = given ?? stated ?? guessLevel(files);
  if (given === undefined && stated === undefined)
    warn(`no ${PACKAGES_XML} states the API level, so ${level} is a guess; pass apiLevel to set it`);
  const nearest = Math.min(Math.max(level, MIN_API_LEVEL), MAX_KNOWN_API_LEVEL);
  if (nearest !== level) warn(`API ${level} is outside the known range, so the rules of API ${nearest} apply`);
  return Math.max(level, MIN_API_LEVEL);
}
