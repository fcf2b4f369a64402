import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { MAX_KNOWN_API_LEVEL } from '../../src/core/api-level.js';

export const NEWEST = MAX_KNOWN_API_LEVEL;

/** Every release, which leaves out API 20. */
export const LEVELS = [19, ...Array.from({ length: NEWEST - 20 }, (_, index) => 21 + index)];

export const levelsFrom = (first, last = NEWEST) => LEVELS.filter((level) => level >= first && level <= last);

export const vectorPath = (path) => fileURLToPath(new URL(`../vectors/${path}`, import.meta.url));

export const vector = (path) => readFileSync(vectorPath(path));

export function lines(path) {
  const bytes = path.endsWith('.gz') ? gunzipSync(vector(path)) : vector(path);
  const all = bytes.toString().split('\n').filter(Boolean);
  if (all.length < 2) throw new Error(`${path} has no rows`);
  return all;
}

export function tsv(path) {
  return lines(path)
    .slice(1)
    .map((line) => line.split('\t'));
}

export function jsonl(path) {
  return lines(path).map((line) => JSON.parse(line));
}

/** The levels for which a vector is there. vectors.test.ts says if one is missing, so that no other test need fail. */
export const levelsWith = (pathOf) => LEVELS.filter((level) => existsSync(vectorPath(pathOf(level))));

export const BIONIC_LEVELS = levelsWith((level) => `bionic/api-${level}.lookups.tsv`);
export const WRITTEN_LEVELS = levelsWith((level) => `written/${level}/reply.json`);
export const USER_HANDLE_FILES = readdirSync(vectorPath('framework')).filter((name) => name.startsWith('userhandle'));
