import { expect, it } from 'vitest';
import { UserHandle, nameToUid, uidToName } from '../../src/index.js';
import { sweptLevels } from '../support/random.js';
import { BIONIC_LEVELS, LEVELS, tsv } from '../support/vectors.js';

it.each(
  [
    [10022, 'u0_a22'],
    [1410106, 'u14_a106'],
    [1001000, 'u10_system'],
    [0, 'root'],
    [99000, 'u0_i9000'],
    [20106, '20106'],
    [4294967295, 'u42949_a57295', 27],
    [99000, 'u0_i0', 28],
  ].map(([uid, name, apiLevel]) => ({ uid, name, apiLevel })),
)('prints $uid as $name', ({ uid, name, apiLevel }) => {
  expect(uidToName(uid, { apiLevel })).toBe(name);
});

it.each(BIONIC_LEVELS)('prints what bionic does on API %i, or else the number', (apiLevel) => {
  const rows = tsv(`bionic/api-${apiLevel}.lookups.tsv`).filter(([call]) => call === 'getpwuid');
  expect(rows.map(([, id]) => uidToName(Number(id), { apiLevel }))).toEqual(
    rows.map(([, id, name]) => (name === 'null' ? id : name)),
  );
});

it.each([
  ['u14_a106', 1410106],
  ['u14a106', 1410106],
  ['u10s1000', 1001000],
  ['system', 1000],
  ['u0_system', 1000],
  ['10106', 10106],
  ['prng_seeder', 1092],
  ['mmd', 1095],
  ['net_bt_stack', 3008],
  ['virtmanager', 1081],
  ['u21473_a1', 2147310001],
  ['u0i1', 99001],
  ['u0ai9000', 99000],
  ['u0_i5', 90005],
  ['oem_2900', 2900],
])('reads %s as %i', (name, uid) => {
  expect(nameToUid(name)).toBe(uid);
});

it.each([
  'u0_a1x',
  'oem_2900x',
  'oem_7',
  '',
  ' root',
  'u0_a1\n',
  '-1',
  '1.5',
  '1e3',
  '4294967296',
  'u0_a90000',
  'u0i1000',
  'u10s10000',
  'u0_s1000',
  'u99999_a1',
  'u0_a1+',
  'u0_',
  'constructor',
  'u0___proto__',
  'u0_a106_cache',
])('takes %j for junk', (name) => {
  expect(nameToUid(name)).toBeUndefined();
});

it.each(sweptLevels(LEVELS, 2))('reads back both printed forms on API %i', (apiLevel) => {
  const options = { apiLevel };
  const lost = [];
  for (let uid = 0; uid < 1200000; uid += uid < 100000 ? 7 : 125) {
    for (const name of [uidToName(uid, options), UserHandle.formatUid(uid, options)]) {
      if (nameToUid(name, options) !== uid) lost.push(name);
    }
  }
  expect(lost).toEqual([]);
});

it.each([
  ['u0a71i4', 99004],
  ['u10a71i999', 1099999],
  ['u10s1000i0', 1099000],
  ['u0a71i-9000', 90000],
  ['u0a71i1000', undefined],
  ['u0a71i-9001', undefined],
  ['u0_a71i4', undefined],
])("reads ActivityManager's %s as %s", (name, uid) => {
  expect(nameToUid(name)).toBe(uid);
});
