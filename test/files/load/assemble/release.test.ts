import { expect, it } from 'vitest';
import { deviceFromFiles } from '../../../../src/files/index.js';
import { SECURE, SSAIDS, edited, only } from '../../../support/changed-files.js';
import { WRITTEN_LEVELS, vector } from '../../../support/vectors.js';

it.each(WRITTEN_LEVELS.filter((level) => level >= 26))(
  'guesses API %i from the packages.list that it wrote',
  (apiLevel) => {
    const { device, warnings } = deviceFromFiles({
      'packages.list': vector(`written/${apiLevel}/system/packages.list`),
    });
    expect(device.apiLevel).toBe(apiLevel);
    expect(warnings[0]).toContain(`so ${apiLevel} is a guess`);
  },
);

it('prefers the default among the levels that fit', () => {
  const row = 'org.demo 10001 0 /data/user/0/org.demo default:targetSdkVersion=37 none 0 1 1 @null\n';
  expect(deviceFromFiles({ 'packages.list': row }).device.apiLevel).toBe(35);
});

it.each([
  [only('packages.list'), 35],
  [{ 'packages.list': 'a.b 10000 0 /data/data/a.b' }, 19],
  [{ 'packages.list': 'a.b 10000 0 /data/data/a.b default none' }, 23],
  [{ 'packages.list': 'a.b 10000 0 /data/user/0/a.b default none' }, 25],
  [{ 'packages.list': 'a.b 10000 0 /data/user/0/a.b default:targetSdkVersion=23 none' }, 28],
  [{ 'packages.list': 'android 1000 0 /data/system platform:privapp:targetSdkVersion=26 none' }, 26],
  [{ 'packages.list': 'android 1000 0 /data/system platform:privapp:targetSdkVersion=33 none 0 33 1 @system' }, 33],
  [{ 'packages.list': 'a.b 10000 0 /data/a default none 0 1' }, 30],
  [only(SECURE), 34],
  [edited(SECURE, '220', '131'), 25],
  [edited(SECURE, '220', '230'), 35],
  [{ ...edited(SECURE, '220', '131'), ...only(SSAIDS) }, 35],
])('guesses the release from other files, and says so: case %#', (files, apiLevel) => {
  const { device, warnings } = deviceFromFiles(files);
  expect([device.apiLevel, warnings[0]]).toEqual([apiLevel, expect.stringContaining('guess')]);
});
