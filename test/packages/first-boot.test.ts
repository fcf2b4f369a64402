import { expect, it } from 'vitest';
import { deviceFromFiles } from '../../src/files/index.js';
import { APP, deviceOn } from '../support/device.js';

it('starts with the package android as app id 1000', () => {
  const device = deviceOn(35);
  expect(device.packages.list()).toMatchObject([
    { packageName: 'android', appId: 1000, sharedUserId: 'android.uid.system', system: true },
  ]);
  expect(device.packages.getNameForUid(1001000)).toBe('android.uid.system:1000');
});

it('has a system app on internal storage after a factory reset, though its update was on an adopted volume', () => {
  const volumeUuid = '57f8f4bc-abf4-655f-bf67-946fc0f9f25b';
  const { device } = deviceFromFiles({
    'packages.xml': `<packages><version sdkVersion="34"/>
      <package name="${APP}" userId="10000" publicFlags="129" volumeUuid="${volumeUuid}"/>
      <updated-package name="${APP}" userId="10000"/></packages>`,
  });
  expect(device.dataOwnership(APP).dataDir).toBe(`/mnt/expand/${volumeUuid}/user/0/${APP}`);
  device.factoryReset();
  expect(device.dataOwnership(APP).dataDir).toBe(`/data/user/0/${APP}`);
});
