import { describe, expect, it } from 'vitest';
import { Device } from '../../src/index.js';
import { APP, deviceOn, restored } from '../support/device.js';

function secretsOf(device, userId) {
  device.install({ packageName: APP }, { userId });
  device.androidId(APP, { userId });
  return [device.settings.userKey(userId), device.settings.legacyAndroidId(userId)];
}

describe('with stableIds', () => {
  const stable = (options) => deviceOn(35, { stableIds: true, ...options });

  // From openssl: the HMAC of "user key of user 0, 0 removals, 0 resets", and of "legacy id of …", under the seed "test".
  it('gives values that never move', () => {
    expect(secretsOf(stable(), 0)).toEqual([
      'D2BE539D17837FB942240EE1BACEA4656FEA2642EB4EAEFC43842899B4342881',
      '911058154d65642d',
    ]);
  });

  it('gives a user the same values whatever is read first, and whichever other users there are', () => {
    const plain = stable();
    plain.createUser({ id: 12 });
    const busy = stable();
    busy.removeUser(busy.createUser().id);
    secretsOf(busy, busy.createUser({ type: 'managed' }).id);
    busy.createUser({ id: 12 });

    const expected = [secretsOf(plain, 0), secretsOf(plain, 12)];
    expect([secretsOf(busy, 12), secretsOf(busy, 0)].reverse()).toEqual(expected);
  });

  it('gives new values to a user with a removed id, after a factory reset, and for another seed', () => {
    let device = stable();
    const values = [...secretsOf(device, 0), ...secretsOf(stable({ seed: 'other' }), 0)];
    for (const reset of [false, false, true, false, true]) {
      values.push(...secretsOf(device, device.createUser({ id: 10 }).id));
      if (reset) device.factoryReset();
      else device.removeUser(10);
      device.reboot();
      device = restored(device);
      if (reset) values.push(...secretsOf(device, 0));
    }
    expect(new Set(values).size).toBe(18);
  });

  it('leaves the users of before a factory reset out of the values after it', () => {
    const [quiet, busy] = [stable(), stable()];
    busy.removeUser(busy.createUser().id);
    for (const device of [quiet, busy]) {
      device.factoryReset();
      device.createUser();
    }
    expect(secretsOf(busy, 10)).toEqual(secretsOf(quiet, 10));
  });

  it('is kept by a snapshot', () => {
    const twin = restored(stable());
    twin.createUser();
    expect(secretsOf(twin, 0)).toEqual(secretsOf(stable(), 0));
  });

  it('must be a boolean', () => {
    expect(() => new Device({ stableIds: 'yes' })).toThrow('stableIds: expected a boolean');
  });
});

// From openssl: the SSAID of "placeholder certificate of <name>" under draw 1 of the seed "test".
it.each([
  [undefined, 'faf5b1996cb9ec65'],
  ['org.demo.shared', '345f88291a5dbfad'],
])('without stableIds, an app in the shared user %s has the seeded ANDROID_ID %s', (sharedUserId, androidId) => {
  const fake = deviceOn(35);
  fake.install({ packageName: APP, sharedUserId });

  // A loaded app with no certificate gets the same placeholder at its first read.
  const snapshot = { ...fake.toJSON(), origin: 'adb' };
  snapshot.packages[1].apk.signing.certificates = [];
  expect([fake.androidId(APP), Device.fromJSON(snapshot).androidId(APP)]).toEqual([androidId, androidId]);
});

it('draws from the seed by a fixed formula', () => {
  // From `openssl dgst -sha256 -hmac test` over "0" and "1", and then over the placeholder under that key.
  const device = new Device({ seed: 'test' });
  device.install({ packageName: APP });
  expect(device.androidId(APP)).toBe('faf5b1996cb9ec65');
  expect(device.settings.legacyAndroidId(0)).toBe('2808806c582c9e71');
  expect(device.settings.userKey(0)).toBe('13C779FAA1EFB6845AF350F158C9F53203B21E8688204011087C5D037DC3CAAC');
});

it('differs from device to device without a seed', () => {
  expect(new Device().androidId('android')).not.toBe(new Device().androidId('android'));
});
