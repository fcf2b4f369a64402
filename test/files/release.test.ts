import { expect, it } from 'vitest';
import { deviceFromFiles } from '../../src/files/index.js';
import { levelsFrom, vector } from '../support/vectors.js';

it.each(levelsFrom(26))('guesses API %i from the packages.list that it wrote', (apiLevel) => {
  const { device, warnings } = deviceFromFiles({ 'packages.list': vector(`written/${apiLevel}/system/packages.list`) });
  expect(device.apiLevel).toBe(apiLevel);
  expect(warnings[0]).toContain(`so ${apiLevel} is a guess`);
});

it('prefers the default among the levels that fit', () => {
  const row = 'org.demo 10001 0 /data/user/0/org.demo default:targetSdkVersion=37 none 0 1 1 @null\n';
  expect(deviceFromFiles({ 'packages.list': row }).device.apiLevel).toBe(35);
});
