import { expect, it } from 'vitest';
import { deviceOn } from '../support/device.js';

it('starts with the package android as app id 1000', () => {
  const device = deviceOn(35);
  expect(device.packages.list()).toMatchObject([
    { packageName: 'android', appId: 1000, sharedUserId: 'android.uid.system', system: true },
  ]);
  expect(device.packages.getNameForUid(1001000)).toBe('android.uid.system:1000');
});
