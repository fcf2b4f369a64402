import { describe, expect, it } from 'vitest';
import { describeGid, describeUid } from '../../src/index.js';
import { BIONIC_LEVELS, NEWEST, USER_HANDLE_FILES, tsv } from '../support/vectors.js';

describe('the name of a process, as ProcessRecord.toShortString prints it', () => {
  it('states the app of an isolated process', () => {
    expect(describeUid('u10a211i7')).toStrictEqual({
      uid: 1099007,
      userId: 10,
      appId: 99007,
      name: 'u10_i9007',
      kind: 'isolated',
      ownerUid: 1010211,
    });
  });

  it.each([
    ['u0a211i7', 99007, 'isolated', 10211],
    ['u150a0i999', 15099999, 'isolated', 15010000],
    ['u10s1000i0', 1099000, 'isolated', 1001000],
    ['u0a211i-8997', 90003, 'app-zygote', 10211],
    ['u11a9999i-1', 1198999, 'app-zygote', 1119999],
    ['u0a211ai3', 90003, 'app-zygote', 10211],
    ['u10a211p211', 1030211, 'pcc', 1010211],
    // App 10150 hosts every sandbox. This one works for app 10211.
    ['u0a150i-78789', 20211, 'sdk-sandbox', 10211],
  ])('%s is uid %i, of the kind %s, and works for %i', (name, uid, kind, ownerUid) => {
    expect(describeUid(name, { apiLevel: NEWEST })).toMatchObject({ uid, kind, ownerUid });
  });

  it.each(['u0i7', 'u0ai3', 'u0_i9007', '99007', 99007, 'u30000a211i7'])('%j states no app', (name) => {
    expect(describeUid(name).ownerUid).toBeUndefined();
  });
});

it.each([
  ['u0a211', 10211],
  ['u10_a211', 1010211],
  ['u0i7', 99007],
  ['u0ai3', 90003],
  ['u0s1000', 1000],
  ['u10_system', 1001000],
  ['system', 1000],
  ['root', 0],
  ['oem_2900', 2900],
  ['all_a211', 50211],
  ['u0a10079', 20079],
  ['1010211', 1010211],
  ['0', 0],
  ['-1', -1],
  ['-2147483648', -2147483648],
  ['4294967295', 4294967295],
])('describes %j as it does %i', (name, id) => {
  expect([describeUid(name), describeGid(name)]).toStrictEqual([describeUid(id), describeGid(id)]);
});

it('reads an isolated name of ps by the release', () => {
  expect([28, 29].map((apiLevel) => describeUid('u0_i5', { apiLevel }).uid)).toEqual([99005, 90005]);
});

it.each([
  ['u0_a211_cache', 20211, 'cache'],
  ['u10_a211_ext', 1030211, 'external'],
  ['u21473_a211_ext_cache', 2147340211, 'external-cache'],
])('takes %s for the name of a group, and of no user', (name, gid, kind) => {
  expect(describeGid(name)).toMatchObject({ gid, appId: 10211, name, kind });
  expect(describeGid(name, { apiLevel: 26 })).toMatchObject({ gid, appId: 10211, kind });
  expect(describeUid(name)).toBeUndefined();
});

it.each([
  'no such name',
  '',
  ' 1000',
  '-',
  '-0',
  '1.5',
  '4294967296',
  '-2147483649',
  'all_a10000',
  'u0_a10000_cache',
  'u0_a211_junk',
  'u99999_a211_cache',
  'u0a211i',
  'u0a211i1000',
  'u0a211i-9001',
  'u0a211ai-1',
  'u0a211p10000',
  'u99999a211i7',
  'constructor',
])('finds nothing for %j', (name) => {
  expect([describeUid(name), describeGid(name)]).toEqual([undefined, undefined]);
});

it.each([describeUid, describeGid])('checks the release even for a name that is junk', (describeId) => {
  expect(() => describeId('junk', { apiLevel: 18 })).toThrow(RangeError);
});

it.each(BIONIC_LEVELS)('reads back each name that bionic gave on API %i', (apiLevel) => {
  const rows = tsv(`bionic/api-${apiLevel}.lookups.tsv`).filter(([, , name]) => name !== 'null');
  const users = rows.filter(([call]) => call === 'getpwuid');
  const groups = rows.filter(([call]) => call === 'getgrgid');
  expect(users.map(([, , name]) => describeUid(name, { apiLevel })?.uid)).toEqual(users.map(([, id]) => Number(id)));
  expect(groups.map(([, , name]) => describeGid(name, { apiLevel })?.gid)).toEqual(groups.map(([, id]) => Number(id)));
});

it.each(USER_HANDLE_FILES)('reads back each name that UserHandle.formatUid gave in %s', (file) => {
  const rows = tsv(`framework/${file}`).filter(([, call]) => call === 'formatUid');
  expect(rows.length).toBeGreaterThan(20);
  expect(rows.map(([api, , , name]) => [describeUid(name, { apiLevel: Number(api) })?.uid])).toEqual(
    rows.map(([, , args]) => JSON.parse(args)),
  );
});

it("gives a sandbox's app from API 33", () => {
  expect([32, 33].map((apiLevel) => describeUid(1020106, { apiLevel }).ownerUid)).toEqual([undefined, 1010106]);
  expect(describeUid(10106)).not.toHaveProperty('ownerUid');
});

it('takes a uid apart', () => {
  expect(describeUid(1010106)).toStrictEqual({ uid: 1010106, userId: 10, appId: 10106, name: 'u10_a106', kind: 'app' });
});

it.each([
  [1000, 35, 'system'],
  [1001000, 35, 'system'],
  [65534, 28, 'system'],
  [65534, 27, 'unassigned'],
  [2900, 26, 'oem'],
  [2900, 25, 'system'],
  [5000, 24, 'oem'],
  [19999, 19, 'app'],
  [20000, 33, 'sdk-sandbox'],
  [20000, 32, 'unassigned'],
  [50106, 35, 'shared'],
  [41000, 27, 'shared'],
  [41000, 28, 'unassigned'],
  [60000, 35, 'unassigned'],
  [90000, 29, 'app-zygote'],
  [98999, 28, 'unassigned'],
  [99000, 19, 'isolated'],
  [99000, 35, 'isolated'],
])('classes uid %i on API %i as %s', (uid, apiLevel, kind) => {
  expect(describeUid(uid, { apiLevel }).kind).toBe(kind);
});

it.each([
  [20106, 35, 0, 10106, 'u0_a106_cache', 'cache'],
  [1030106, 35, 10, 10106, 'u10_a106_ext', 'external'],
  [30001, 29, 0, 10001, 'u0_a20001', 'external'],
  [40106, 35, 0, 10106, 'u0_a106_ext_cache', 'external-cache'],
  [50106, 35, 0, 10106, 'all_a106', 'shared'],
  [20106, 25, 0, 20106, 'u0_a10106', 'unassigned'],
  [3003, 35, 0, 3003, 'inet', 'system'],
  [1009997, 35, 10, 9997, '1009997', 'system'],
])('takes gid %i apart on API %i', (gid, apiLevel, userId, appId, name, kind) => {
  expect(describeGid(gid, { apiLevel })).toStrictEqual({ gid, userId, appId, name, kind });
});

it.each([-1, -5, 4294967295, 4294967291, 2 ** 31])('describes %i, from a traffic log, as invalid', (id) => {
  const invalid = { userId: -10000, appId: -1, name: `${id}`, kind: 'invalid' };
  expect([describeUid(id), describeGid(id)]).toEqual([
    { uid: id, ...invalid },
    { gid: id, ...invalid },
  ]);
});

// UserHandle.formatUid gives u21474a73647 for it, which is app id 83647.
it('takes the highest int for a uid and a gid like any other', () => {
  const parts = { userId: 21474, appId: 83647, kind: 'unassigned' };
  expect([describeUid(2 ** 31 - 1), describeGid(2 ** 31 - 1)]).toMatchObject([parts, parts]);
});
