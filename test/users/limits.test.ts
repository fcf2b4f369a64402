// The codes and limits of Android's own user manager.
import { expect, it } from 'vitest';
import { deviceFromFiles } from '../../src/files/index.js';
import { deviceOn, outcome } from '../support/device.js';
import { NEWEST } from '../support/vectors.js';

const create = (device, options) =>
  outcome(device, () => device.createUser(options)).replace('USER_OPERATION_ERROR_', '');

it.each([
  [35, 'UNKNOWN'],
  [36, 'USER_RESTRICTED'],
  [NEWEST, 'USER_RESTRICTED'],
])('on API %i a restriction on adding gives %s', (apiLevel, code) => {
  const device = deviceOn(apiLevel);
  device.setUserRestriction(0, 'no_add_user', true);
  expect(create(device)).toBe(code);
});

it.each([
  [35, 4, 'PRIVATE_PROFILE'],
  [35, 2, 'MAX_USERS'],
  [36, 4, 'PRIVATE_PROFILE'],
  [37, 4, 'ok'],
])("on API %i with a limit of %i, the parent's no_add_private_profile gives %s", (apiLevel, maxUsers, code) => {
  const device = deviceOn(apiLevel, { headless: true, maxUsers });
  device.setUserRestriction(10, 'no_add_private_profile', true);
  expect(create(device, { type: 'private' })).toBe(code);
});

it.each([
  [36, 'MAX_USERS'],
  [37, 'FEATURE_UNSUPPORTED'],
])('on API %i low RAM refuses a work profile with %s', (apiLevel, code) => {
  expect(create(deviceOn(apiLevel, { lowRam: true }), { type: 'managed' })).toBe(code);
});

it.each([
  [36, 0, 10],
  [37, 10, 0],
])('on a headless API %i a restricted profile belongs to user %i, and cannot to %i', (apiLevel, parentId, otherId) => {
  const device = deviceOn(apiLevel, { headless: true });
  expect(create(device, { type: 'restricted', parentId: otherId })).toBe('UNKNOWN');
  expect(device.createUser({ type: 'restricted' }).parentId).toBe(parentId);
});

const [GUEST, MANAGED, DISABLED] = [0x4, 0x20, 0x40];

it.each([
  ['being removed', 19, 'secondary', DISABLED, 'MAX_USERS'],
  ['being removed', 21, 'secondary', DISABLED, 'ok'],
  ['being removed', 26, 'secondary', DISABLED, 'ok'],
  ['being removed', NEWEST, 'secondary', DISABLED, 'ok'],
  ['being removed', 21, 'guest', GUEST | DISABLED, 'ok'],
  ['being removed', 37, 'managed', MANAGED | DISABLED, 'ok'],
  ['half made', 19, 'secondary', 0, 'MAX_USERS'],
  ['half made', 21, 'secondary', 0, 'ok'],
  ['half made', 25, 'secondary', 0, 'ok'],
  ['half made', 26, 'secondary', 0, 'MAX_USERS'],
  ['half made', 21, 'guest', GUEST, 'MAX_USERS'],
])(
  'beside a loaded user who is %s, API %i answers another %s user with flags %i: %s',
  (_, apiLevel, type, flags, code) => {
    const files = { 'users/10.xml': `<user id="10" flags="${flags}" partial="true"/>` };
    expect(create(deviceFromFiles(files, { apiLevel, maxUsers: 2 }).device, { type })).toBe(code);
  },
);
