import { expect, it } from 'vitest';
import { deviceFromAdb } from '../../src/files/index.js';
import { APP, deviceOn } from '../support/device.js';
import { NEWEST } from '../support/vectors.js';

it('installs what a query gives of a device that knows no certificates, as an app without any', () => {
  const info = deviceFromAdb({ packages: `package:${APP} uid:10211` }).device.packages.get(APP);
  const [copied, plain] = [deviceOn(35), deviceOn(35)];
  expect(copied.install(info)).toEqual(plain.install({ packageName: APP }));
  expect(copied.androidId(APP)).toBe(plain.androidId(APP));
});

it.each([32, 33, 34, 35, 36, NEWEST])(
  'on API %i installs what a query gives for an app that leaves its shared user',
  (apiLevel) => {
    for (const signing of [{}, { certificates: ['aa'] }]) {
      const device = deviceOn(apiLevel);
      const info = device.install({
        packageName: APP,
        sharedUserId: 'org.demo.shared',
        sharedUserMaxSdkVersion: 32,
        ...signing,
      });
      const before = device.packages.list();
      expect([device.install(device.packages.get(APP)), device.packages.list()]).toEqual([info, before]);
    }
  },
);
