import { expect, it } from 'vitest';
import { formatPackagesList, parsePackagesList } from '../../../src/files/index.js';
import { APP, deviceOn } from '../../support/device.js';

it.each([
  [22, '/data/data/org.demo.app default 3003'],
  [23, '/data/data/org.demo.app default 3003'],
  [25, '/data/user/0/org.demo.app default 3003'],
  [28, '/data/user/0/org.demo.app default:targetSdkVersion=28 3003'],
  [29, '/data/user/0/org.demo.app default:targetSdkVersion=29 3003 0 1'],
  [30, '/data/user/0/org.demo.app default:targetSdkVersion=30 3003 0 1'],
  [31, '/data/user/0/org.demo.app default:targetSdkVersion=31 3003,3003 0 1 1 @null'],
])('is written with the columns of API %i', (apiLevel, rest) => {
  const device = deviceOn(apiLevel);
  device.createUser();
  device.install({ packageName: APP, permissions: ['INTERNET'] });
  const text = formatPackagesList(device);
  expect(text.split('\n').slice(1)).toEqual([`org.demo.app 10000 0 ${rest}`, '']);
  expect(parsePackagesList(text)).toMatchObject([
    { packageName: 'android', appId: 1000, dataDir: '/data/system', gids: [] },
    { packageName: APP },
  ]);
});
