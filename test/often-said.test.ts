// The rows of "What is often said" in docs/model.md, in their order, and what the user limit of AOSP still allows.
import { expect, it } from 'vitest';
import { AppIdAllocator, UserIdAllocator, formatLegacyAndroidId } from '../src/index.js';
import { APP, OTHER, deviceOn, outcome } from './support/device.js';
import { upTo } from './support/random.js';
import { LEVELS, NEWEST } from './support/vectors.js';

it.each(LEVELS)('on API %i a freed app id is given out again only after a reboot', (apiLevel) => {
  const device = deviceOn(apiLevel);
  device.install({ packageName: APP });
  device.uninstall(APP);
  expect(device.install({ packageName: OTHER }).appId).toBe(10001);
  device.reboot();
  expect(device.install({ packageName: 'org.demo.third' }).appId).toBe(10000);
});

it.each(LEVELS)(
  "on API %i an app's uid stays through an update and kept data, and not through a reinstall",
  (apiLevel) => {
    const device = deviceOn(apiLevel);
    const install = () => device.install({ packageName: APP }).appId;
    expect([install(), install()]).toEqual([10000, 10000]);
    device.uninstall(APP, { keepData: true });
    expect(install()).toBe(10000);
    device.uninstall(APP);
    expect(install()).toBe(10001);
  },
);

it('there are 10000 app ids', () => {
  const allocator = new AppIdAllocator();
  const ids = Array.from({ length: 10000 }, () => allocator.allocate());
  expect([new Set(ids).size, ids[0], ids.at(-1)]).toEqual([10000, 10000, 19999]);
  expect(() => allocator.allocate()).toThrow('no app id is left');
});

it.each([
  [24, 21473],
  [34, 21473],
  [35, 21472],
])('on API %i the highest user id is %i', (apiLevel, highest) => {
  const allocator = new UserIdAllocator({ apiLevel, used: upTo(highest) });
  expect(allocator.allocate()).toBe(highest);
  expect(() => allocator.allocate()).toThrow('NO_USER_ID_AVAILABLE');
});

it('before API 24 user ids go on past those', () => {
  expect(new UserIdAllocator({ apiLevel: 23, used: upTo(21474) }).allocate()).toBe(21474);
});

it("a Device allows 4 users, and with AOSP's configuration one", () => {
  const usual = deviceOn(35);
  const outcomes = [1, 2, 3, 4].map(() => outcome(usual, () => usual.createUser()));
  expect(outcomes).toEqual(['ok', 'ok', 'ok', 'USER_OPERATION_ERROR_MAX_USERS']);

  const aosp = deviceOn(35, { maxUsers: 1, multiUserUi: false });
  expect([aosp.users.supportsMultipleUsers(), outcome(aosp, () => aosp.createUser())]).toEqual([
    false,
    'USER_OPERATION_ERROR_MAX_USERS',
  ]);
});

// The table and the rules under "The types of user" in docs/releases.md.
const TYPES = ['secondary', 'restricted', 'guest', 'demo', 'managed', 'clone', 'private'];

function hasRoomAfter(apiLevel, firstType, type) {
  const device = deviceOn(apiLevel, { maxUsers: 2 });
  if (firstType !== undefined) device.createUser({ type: firstType });
  return outcome(device, () => device.createUser({ type })) === 'ok';
}

it.each([
  [19, []],
  [21, ['guest']],
  [23, ['guest', 'managed']],
  [25, ['guest', 'demo', 'managed']],
  [31, ['guest', 'demo', 'managed', 'clone']],
  [33, ['guest', 'demo', 'managed']],
  [36, ['guest', 'demo', 'managed']],
  [NEWEST, ['demo', 'managed', 'private']],
])('on API %i a limit of one user still allows %j', (apiLevel, allowed) => {
  const isAllowed = (type) => {
    const device = deviceOn(apiLevel, { maxUsers: 1 });
    return outcome(device, () => device.createUser({ type })) === 'ok';
  };
  expect(TYPES.filter(isAllowed)).toEqual(allowed);
});

it.each([
  [19, []],
  [23, ['guest']],
  [25, ['guest', 'demo']],
  [32, ['guest', 'demo', 'clone']],
  [36, ['guest', 'demo']],
  [NEWEST, ['guest', 'demo', 'managed', 'clone', 'private']],
])('on API %i a limit of two users, once reached, still allows %j', (apiLevel, allowed) => {
  expect(TYPES.filter((type) => hasRoomAfter(apiLevel, 'secondary', type))).toEqual(allowed);
});

it.each([
  [19, ['secondary', 'restricted', 'guest']],
  [21, ['secondary', 'restricted', 'managed']],
  [36, ['secondary', 'restricted', 'demo', 'managed', 'clone', 'private']],
  [NEWEST, ['secondary', 'restricted']],
])('on API %i these count toward the limit: %j', (apiLevel, counted) => {
  const ofRelease = TYPES.filter((type) => hasRoomAfter(apiLevel, undefined, type));
  expect(ofRelease.filter((type) => !hasRoomAfter(apiLevel, type, 'secondary'))).toEqual(counted);
});

it("a user's key is made at that user's first read", () => {
  const device = deviceOn(35);
  const { id: userId } = device.createUser();
  device.install({ packageName: APP, system: true });
  device.reboot();
  const haveKeys = () => [0, userId].map((id) => device.settings.userKey(id) !== undefined);
  expect(haveKeys()).toEqual([false, false]);
  device.androidId(APP, { userId });
  expect(haveKeys()).toEqual([false, true]);
});

it('an ANDROID_ID can be shorter than 16 digits before Android 8, and not from then on', () => {
  expect(formatLegacyAndroidId(Buffer.from('0123456789abcdef', 'hex'))).toBe('123456789abcdef');

  function lengthsOn(apiLevel) {
    const devices = upTo(100).map((seed) => deviceOn(apiLevel, { seed: String(seed) }));
    return new Set(devices.map((device) => device.androidId(device.install({ packageName: APP }).packageName).length));
  }
  expect([lengthsOn(25).has(15), lengthsOn(26)]).toEqual([true, new Set([16])]);
});
