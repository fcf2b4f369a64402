import { describe, expect, it } from 'vitest';
import { deviceOn, outcome } from '../support/device.js';

const MAX = 'USER_OPERATION_ERROR_MAX_USERS';
const DISABLED = 'USER_OPERATION_ERROR_DISABLED_USER';
const create = (device, options) => outcome(device, () => device.createUser(options));
const UNKNOWN = 'USER_OPERATION_ERROR_UNKNOWN';

/** The outcome of creating the last type, after the others. */
function creating(apiLevel, options, ...types) {
  const device = deviceOn(apiLevel, options);
  for (const type of types.slice(0, -1)) device.createUser({ type });
  return outcome(device, () => device.createUser({ type: types.at(-1) }));
}

it('numbers users from 10, and never repeats a serial number', () => {
  const device = deviceOn(35);
  expect(device.createUser({ name: 'A' })).toStrictEqual({
    id: 10,
    serialNumber: 10,
    name: 'A',
    type: 'secondary',
    flags: 0x400,
  });
  device.removeUser(10);
  device.reboot();
  expect(device.createUser({ type: 'managed' })).toStrictEqual({
    id: 10,
    serialNumber: 11,
    name: '',
    type: 'managed',
    flags: 0x1020,
    parentId: 0,
  });
  expect(device.users.list().map(({ id }) => id)).toEqual([0, 10]);
  expect(device.users.get(11)).toBeUndefined();
});

it('frees a removed id on API 21 after exactly a minute', () => {
  const device = deviceOn(21);
  device.removeUser(device.createUser().id);
  device.advanceTime(59_999);
  expect(device.createUser().id).toBe(11);
  device.advanceTime(1);
  expect(device.createUser().id).toBe(10);
});

it.each([
  [29, 0x13],
  [30, 0xc13],
  [33, 0xc13],
  [34, 0x4c13],
])('gives user 0 on API %i the flags %i', (apiLevel, flags) => {
  expect(deviceOn(apiLevel).users.get(0)).toMatchObject({ type: 'system', serialNumber: 0, flags });
});

it.each([
  ['secondary', 29, 0],
  ['guest', 29, 0x4],
  ['restricted', 29, 0x8],
  ['demo', 29, 0x200],
  ['managed', 29, 0x20],
  ['secondary', 30, 0x400],
  ['guest', 30, 0x404],
  ['restricted', 30, 0x408],
  ['demo', 30, 0x600],
  ['managed', 30, 0x1020],
  ['clone', 31, 0x1000],
  ['private', 35, 0x1000],
])('gives a %s user on API %i the flags %i', (type, apiLevel, flags) => {
  expect(deviceOn(apiLevel).createUser({ type }).flags).toBe(flags);
});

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
  [35, {}, true],
  [35, { maxUsers: 1 }, false],
  [19, { multiUserUi: false }, true],
  [21, { multiUserUi: false }, false],
  [29, { lowRam: true }, false],
  [30, { lowRam: true }, true],
])('on API %i with %j, supportsMultipleUsers is %s', (apiLevel, options, supports) => {
  expect(deviceOn(apiLevel, options).users.supportsMultipleUsers()).toBe(supports);
});

it('creates users with the multi-user UI off', () => {
  expect(creating(35, { multiUserUi: false }, 'secondary')).toBe('ok');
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

describe('restrictions', () => {
  it.each([
    [19, 'no_add_user', 'secondary', 'ok'],
    [21, 'no_add_user', 'secondary', UNKNOWN],
    [25, 'no_add_user', 'managed', UNKNOWN],
    [26, 'no_add_user', 'managed', 'ok'],
    [25, 'no_add_managed_profile', 'managed', 'ok'],
    [26, 'no_add_managed_profile', 'managed', UNKNOWN],
    [32, 'no_add_user', 'clone', UNKNOWN],
    [33, 'no_add_user', 'clone', 'ok'],
    [32, 'no_add_clone_profile', 'clone', 'ok'],
    [33, 'no_add_clone_profile', 'clone', UNKNOWN],
    [35, 'no_add_user', 'private', 'ok'],
    [35, 'no_add_private_profile', 'private', UNKNOWN],
  ])('on API %i under %s, adding a %s user ends in %s', (apiLevel, restriction, type, result) => {
    const device = deviceOn(apiLevel);
    device.setUserRestriction(0, restriction, true);
    expect(outcome(device, () => device.createUser({ type }))).toBe(result);
  });

  it.each([
    [19, 'no_remove_user', 'secondary', true],
    [21, 'no_remove_user', 'secondary', false],
    [25, 'no_remove_user', 'managed', false],
    [26, 'no_remove_user', 'managed', true],
    [25, 'no_remove_managed_profile', 'managed', true],
    [26, 'no_remove_managed_profile', 'managed', false],
  ])('on API %i under %s, a %s user can be removed: %s', (apiLevel, restriction, type, works) => {
    const device = deviceOn(apiLevel);
    device.createUser({ type });
    device.setUserRestriction(0, restriction, true);
    expect(outcome(device, () => device.removeUser(10))).toBe(works ? 'ok' : 'REMOVE_RESULT_ERROR_USER_RESTRICTION');
  });

  it("are the caller's, and can be lifted", () => {
    const device = deviceOn(35);
    const callingUserId = device.createUser().id;
    device.setUserRestriction(callingUserId, 'no_add_user', true);
    device.setUserRestriction(callingUserId, 'no_remove_user', true);
    expect(outcome(device, () => device.createUser())).toBe('ok');
    expect(outcome(device, () => device.createUser({ callingUserId }))).toBe(UNKNOWN);
    device.setUserRestriction(callingUserId, 'no_add_user', false);
    expect(outcome(device, () => device.createUser({ callingUserId }))).toBe('ok');
    expect(outcome(device, () => device.removeUser(11, { callingUserId }))).toBe(
      'REMOVE_RESULT_ERROR_USER_RESTRICTION',
    );
  });
});

it.each([33, 34, 35])('on API %i refuses to remove user 0, and leaves its profiles', (apiLevel) => {
  const device = deviceOn(apiLevel);
  device.createUser({ type: 'managed' });
  expect(outcome(device, () => device.removeUser(0))).toBe('REMOVE_RESULT_ERROR_SYSTEM_USER');
  expect(outcome(device, () => device.removeUser(11))).toBe('UNKNOWN_USER');
});

it('has no private profile on low RAM', () => {
  expect([false, true].map((lowRam) => create(deviceOn(35, { lowRam }), { type: 'private' }))).toEqual([
    'ok',
    DISABLED,
  ]);
});

it.each([
  [35, 'REMOVE_RESULT_ERROR_USER_RESTRICTION'],
  [36, 'ok'],
])('on API %i removing a private profile under no_remove_user is %s', (apiLevel, code) => {
  const device = deviceOn(apiLevel);
  const { id } = device.createUser({ type: 'private' });
  device.setUserRestriction(0, 'no_remove_user', true);
  expect(outcome(device, () => device.removeUser(id))).toBe(code);
});

it.each([
  [34, 150],
  [35, 100],
])('on API %i a name of 150 UTF-16 units keeps %i', (apiLevel, length) => {
  expect(deviceOn(apiLevel).createUser({ name: '😀'.repeat(75) }).name).toHaveLength(length);
});

it.each([
  ['no_add_user', 'secondary', 19, 21],
  ['no_add_managed_profile', 'managed', 25, 26],
  ['no_add_clone_profile', 'clone', 32, 33],
  ['no_add_private_profile', 'private', 34, 35],
])('%s (%s) is dropped when set on API %i, and holds from %i', (restriction, type, before, from) => {
  const codes = [before, from].map((apiLevel) => {
    const device = deviceOn(apiLevel);
    device.setUserRestriction(0, restriction, true);
    device.upgrade(from);
    return create(device, { type });
  });
  expect(codes).toEqual(['ok', 'USER_OPERATION_ERROR_UNKNOWN']);
});

it.each([
  [2, 'managed private clone secondary', { 36: MAX, 37: 'ok' }],
  [2, 'secondary managed', { 36: MAX, 37: 'ok' }],
  [2, 'demo restricted', { 36: MAX, 37: 'ok' }],
  [2, 'secondary restricted', { 36: MAX, 37: MAX }],
  [9, 'demo demo demo demo', { 36: 'ok', 37: MAX }],
  [1, 'private', { 36: MAX, 37: 'ok' }],
  [1, 'clone', { 36: MAX, 37: MAX }],
  [1, 'guest', { 36: 'ok', 37: DISABLED }],
  [9, 'clone clone', { 36: MAX, 37: MAX }],
])('with a limit of %i, the last of "%s" ends in %j', (maxUsers, types, codes) => {
  for (const [level, code] of Object.entries(codes)) {
    const device = deviceOn(36, { maxUsers });
    device.upgrade(Number(level));
    expect([
      level,
      types
        .split(' ')
        .map((type) => create(device, { type }))
        .at(-1),
    ]).toEqual([level, code]);
  }
});
