// Each release must have results of Android's own code. After a release is added, these cases fail until its vectors are
// there. If one cannot be had, list the level as not recorded. vectors/README.md says how each is made.
import { expect, it } from 'vitest';
import { shellTracesIn, tracesIn } from './support/traces.js';
import { BIONIC_LEVELS, USER_HANDLE_FILES, WRITTEN_LEVELS, levelsFrom, levelsWith, tsv } from './support/vectors.js';

const levelsOfTraces = (name) => tracesIn(name, 1).map(({ api }) => api);
const levelsOfShell = () => shellTracesIn('traces', 1).map(({ api }) => api);
const levelsOfUserHandle = () =>
  USER_HANDLE_FILES.flatMap((file) => tsv(`framework/${file}`)).map(([api]) => Number(api));
const levelsOfLabels = () =>
  tsv('selinux/levels.tsv').flatMap(([first, last]) => levelsFrom(Number(first), Number(last)));

it.each([
  { path: 'framework/device-traces.jsonl.gz', recorded: () => levelsOfTraces('device') },
  // API 25 has no SSAID. Its traces are of the upgrade to the first release that has.
  { path: 'framework/ssaid-traces.jsonl.gz', recorded: () => levelsOfTraces('ssaid'), first: 25 },
  { path: 'framework/shell-traces.jsonl.gz', recorded: levelsOfShell, first: 24 },
  { path: 'framework/userhandle*.tsv', recorded: levelsOfUserHandle },
  { path: 'bionic/api-NN.lookups.tsv', recorded: () => BIONIC_LEVELS, notRecorded: [37] },
  { path: 'selinux/levels.tsv', recorded: levelsOfLabels, first: 26 },
  { path: 'written/NN/', recorded: () => WRITTEN_LEVELS },
  { path: 'written/users-NN/', recorded: () => levelsWith((level) => `written/users-${level}/truth.json`), first: 33 },
])('has $path for every release', ({ path, recorded, first = 19, notRecorded = [] }) => {
  const present = new Set([...recorded(), ...notRecorded]);
  const missing = levelsFrom(first).filter((level) => !present.has(level));
  expect(missing, `Record test/vectors/${path} for API ${missing.join(', ')}`).toEqual([]);
});
