import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { getgrgid, getgrnam, getpwnam, getpwuid, nameToUid, uidToName } from '../../src/index.js';
import { swept } from '../support/random.js';
import { BIONIC_LEVELS, tsv } from '../support/vectors.js';

const calls = { getpwuid, getpwnam, getgrgid, getgrnam };
// API 19 was recorded in a 32-bit process, and the library answers as a 64-bit one.
const DEPENDS_ON_WORD_SIZE = ['"u10_a4294958296"', '"u10_a18446744073709542616"'];

function fields(result) {
  if (result === undefined) return ['null'];
  const { name, uid, gid, dir, shell } = result;
  return (uid === undefined ? [name, gid] : [name, uid, gid, dir, shell]).map(String);
}

it.each(BIONIC_LEVELS)("gives bionic's result for every look-up on API %i", (apiLevel) => {
  const rows = tsv(`bionic/api-${apiLevel}.lookups.tsv`).filter(
    ([, input]) => apiLevel !== 19 || !DEPENDS_ON_WORD_SIZE.includes(input),
  );
  const results = rows.map(([call, input]) => [call, input, ...fields(calls[call](JSON.parse(input), { apiLevel }))]);
  expect(results).toEqual(rows);
});

it.each(swept(tsv('bionic/sweeps.tsv'), 4))(
  'names all ids as API %s does: %s, user %s',
  (api, call, user, sha256, named) => {
    const options = { apiLevel: Number(api) };
    let text = '';
    let count = 0;
    for (let id = user * 100000; id <= user * 100000 + 99999; id++) {
      const name = calls[call](id, options)?.name;
      if (name !== undefined) count++;
      text += `${id}\t${name ?? '-'}\n`;
    }
    expect([createHash('sha256').update(text).digest('hex'), count]).toEqual([sha256, Number(named)]);
  },
);

// aids.tsv ends at API 35.
it.each(BIONIC_LEVELS.filter((level) => level <= 35))('has exactly the fixed names of API %i', (apiLevel) => {
  const rows = tsv('bionic/aids.tsv');
  expect(rows.map(([name]) => [name, getpwnam(name, { apiLevel })?.uid])).toEqual(
    rows.map(([name, id, first, last]) => [name, apiLevel >= first && apiLevel <= last ? Number(id) : undefined]),
  );
});

it('adds cros_ec and mmd on API 36', () => {
  expect([1094, 1095].map((id) => getpwuid(id, { apiLevel: 36 })?.name)).toEqual(['cros_ec', 'mmd']);
  expect([1094, 1095].map((id) => getpwuid(id, { apiLevel: 35 }))).toEqual([undefined, undefined]);
});

it.each([
  [1096, 'update_engine_log', 36],
  [1097, 'ap_firmware', 37],
  [1098, 'pmgd', 37],
  [1099, 'sdv_sd_agent', 37],
  [1100, 'sdv_dt_agent', 37],
  [1101, 'sdv_rpc_agent', 37],
  [1102, 'sdv_init_open_dice', 37],
])('%i is %s from API %i', (uid, name, apiLevel) => {
  expect([uidToName(uid, { apiLevel: apiLevel - 1 }), uidToName(uid, { apiLevel }), nameToUid(name)]).toEqual([
    `${uid}`,
    name,
    uid,
  ]);
});
