// The codes and limits of Android's own user manager.
import { describe, expect, it } from 'vitest';
import { deviceFromFiles } from '../../src/files/index.js';
import { create, creating, deviceOn, outcome } from '../support/device.js';
import { NEWEST, levelsFrom } from '../support/vectors.js';

const creationCode = (device, options) =>
  outcome(device, () => device.createUser(options)).replace('USER_OPERATION_ERROR_', '');

const MAX = 'USER_OPERATION_ERROR_MAX_USERS';
const DISABLED = 'USER_OPERATION_ERROR_DISABLED_USER';
const UNKNOWN = 'USER_OPERATION_ERROR_UNKNOWN';

it.each([
  [35, 'UNKNOWN'],
  [36, 'USER_RESTRICTED'],
  [NEWEST, 'USER_RESTRICTED'],
])('on API %i a restriction on adding gives %s', (apiLevel, code) => {
  const device = deviceOn(apiLevel);
  device.setUserRestriction(0, 'no_add_user', true);
  expect(creationCode(device)).toBe(code);
});

it.each([
  [35, 4, 'PRIVATE_PROFILE'],
  [35, 2, 'MAX_USERS'],
  [36, 4, 'PRIVATE_PROFILE'],
  [37, 4, 'ok'],
  [NEWEST, 4, 'ok'],
])("on API %i with a limit of %i, the parent's no_add_private_profile gives %s", (apiLevel, maxUsers, code) => {
  const device = deviceOn(apiLevel, { headless: true, maxUsers });
  device.setUserRestriction(10, 'no_add_private_profile', true);
  expect(creationCode(device, { type: 'private' })).toBe(code);
});

it.each([
  [36, 'MAX_USERS'],
  [37, 'FEATURE_UNSUPPORTED'],
  [NEWEST, 'FEATURE_UNSUPPORTED'],
])('on API %i low RAM refuses a work profile with %s', (apiLevel, code) => {
  expect(creationCode(deviceOn(apiLevel, { lowRam: true }), { type: 'managed' })).toBe(code);
});

it.each([
  [36, 0, 10],
  [37, 10, 0],
  [NEWEST, 10, 0],
])('on a headless API %i a restricted profile belongs to user %i, and cannot to %i', (apiLevel, parentId, otherId) => {
  const device = deviceOn(apiLevel, { headless: true });
  expect(creationCode(device, { type: 'restricted', parentId: otherId })).toBe('UNKNOWN');
  expect(device.createUser({ type: 'restricted' }).parentId).toBe(parentId);
});

const [GUEST_FLAG, MANAGED_FLAG, DISABLED_FLAG] = [0x4, 0x20, 0x40];

it.each([
  ['being removed', 19, 'secondary', DISABLED_FLAG, 'MAX_USERS'],
  ['being removed', 21, 'secondary', DISABLED_FLAG, 'ok'],
  ['being removed', 26, 'secondary', DISABLED_FLAG, 'ok'],
  ['being removed', NEWEST, 'secondary', DISABLED_FLAG, 'ok'],
  ['being removed', 21, 'guest', GUEST_FLAG | DISABLED_FLAG, 'ok'],
  ['being removed', NEWEST, 'managed', MANAGED_FLAG | DISABLED_FLAG, 'ok'],
  ['half made', 19, 'secondary', 0, 'MAX_USERS'],
  ['half made', 21, 'secondary', 0, 'ok'],
  ['half made', 25, 'secondary', 0, 'ok'],
  ['half made', 26, 'secondary', 0, 'MAX_USERS'],
  ['half made', 21, 'guest', GUEST_FLAG, 'MAX_USERS'],
])(
  'beside a loaded user who is %s, API %i answers another %s user with flags %i: %s',
  (_, apiLevel, type, flags, code) => {
    const files = { 'users/10.xml': `<user id="10" flags="${flags}" partial="true"/>` };
    expect(creationCode(deviceFromFiles(files, { apiLevel, maxUsers: 2 }).device, { type })).toBe(code);
  },
);

it.each([
  ['managed', 21],
  ['demo', 25],
  ['clone', 31],
  ['private', 35],
])('has %s users from API %i', (type, first) => {
  expect(creating(first, {}, type)).toBe('ok');
  expect(creating(first - 1, {}, type)).toBe('UNSUPPORTED_USER_TYPE');
  expect(() => deviceOn(first - 1).createUser({ type })).toThrow(`API ${first}`);
});

describe('the user limit', () => {
  it('is 4 by default, user 0 included', () => {
    expect(creating(35, {}, 'secondary', 'secondary', 'secondary')).toBe('ok');
    expect(creating(35, {}, 'secondary', 'secondary', 'secondary', 'secondary')).toBe(MAX);
  });

  it.each([
    [19, 1, ['guest'], MAX],
    [21, 1, ['guest'], 'ok'],
    [19, 4, ['guest', 'guest'], 'ok'],
    [21, 4, ['guest', 'guest'], MAX],
    [19, 2, ['guest', 'secondary'], MAX],
    [21, 2, ['guest', 'secondary'], 'ok'],
    [35, 1, ['restricted'], MAX],
    [35, 4, ['restricted', 'restricted'], 'ok'],
    [25, 1, ['demo', 'demo'], 'ok'],
    [25, 2, ['demo', 'secondary'], MAX],
    [22, 1, ['managed'], MAX],
    [23, 1, ['managed'], 'ok'],
    [35, 1, ['guest', 'managed'], 'ok'],
    [35, 2, ['secondary', 'managed'], MAX],
    [35, 2, ['managed', 'secondary'], MAX],
    [21, 4, ['managed', 'managed'], MAX],
    [35, 4, ['managed', 'managed'], MAX],
    [32, 1, ['clone'], 'ok'],
    [33, 1, ['clone'], MAX],
    [31, 4, ['clone', 'clone'], MAX],
    [35, 1, ['private'], MAX],
    [35, 4, ['private', 'private'], MAX],
    [35, 4, ['managed', 'clone', 'private'], 'ok'],
  ])('on API %i with a limit of %i, %j ends in %s', (apiLevel, maxUsers, types, result) => {
    expect(creating(apiLevel, { maxUsers }, ...types)).toBe(result);
  });

  it.each([
    [19, 'secondary', 'ok'],
    [21, 'secondary', MAX],
    [29, 'secondary', MAX],
    [30, 'secondary', 'ok'],
    [22, 'guest', 'ok'],
    [23, 'guest', MAX],
    [27, 'guest', MAX],
    [28, 'guest', 'ok'],
    [29, 'managed', MAX],
    [30, 'managed', 'USER_OPERATION_ERROR_MAX_USERS'],
    [30, 'secondary', 'ok'],
  ])('on API %i with low RAM, a %s user ends in %s', (apiLevel, type, result) => {
    expect(creating(apiLevel, { lowRam: true }, type)).toBe(result);
  });

  it('has room again after a removal', () => {
    const device = deviceOn(35, { maxUsers: 2 });
    for (const type of ['guest', 'managed', 'secondary']) device.removeUser(device.createUser({ type }).id);
    expect(['guest', 'managed'].map((type) => device.createUser({ type }).id)).toEqual([13, 14]);
  });
});

it.each([
  [21, 'managed', 10, MAX],
  [34, 'clone', 10, MAX],
  [35, 'restricted', 10, UNKNOWN],
  [35, 'managed', 99, UNKNOWN],
])('on API %i refuses a %s profile under user %i', (apiLevel, type, parentId, code) => {
  const device = deviceOn(apiLevel);
  device.createUser();
  expect(outcome(device, () => device.createUser({ type, parentId }))).toBe(code);
});

it('has no private profile on low RAM', () => {
  expect([false, true].map((lowRam) => create(deviceOn(35, { lowRam }), { type: 'private' }))).toEqual([
    'ok',
    DISABLED,
  ]);
});

it.each([
  [2, 'managed private clone secondary', MAX, 'ok'],
  [2, 'secondary managed', MAX, 'ok'],
  [2, 'demo restricted', MAX, 'ok'],
  [2, 'secondary restricted', MAX, MAX],
  [9, 'demo demo demo demo', 'ok', MAX],
  [1, 'private', MAX, 'ok'],
  [1, 'clone', MAX, MAX],
  [1, 'guest', 'ok', DISABLED],
  [9, 'clone clone', MAX, MAX],
])('with a limit of %i, the last of "%s" ends in %s on API 36, and in %s from 37', (maxUsers, types, on36, from37) => {
  for (const apiLevel of levelsFrom(36)) {
    const device = deviceOn(36, { maxUsers });
    device.upgrade(apiLevel);
    const codes = types.split(' ').map((type) => create(device, { type }));
    expect([apiLevel, codes.at(-1)]).toEqual([apiLevel, apiLevel === 36 ? on36 : from37]);
  }
});
