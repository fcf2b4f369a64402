import { expect, it } from 'vitest';
import { computeSsaid } from '../../src/index.js';
import { APP, OTHER, deviceOn, signed } from '../support/device.js';

const ROTATED = { packageName: APP, certificates: ['bb'], pastCertificates: [{ certificate: 'aa' }] };
const THIRD = 'org.demo.third';

it.each([
  [27, ['aa']],
  [28, ['bb']],
])('API %i sees a rotated app as signed by %j, and hashes the oldest', (apiLevel, certificates) => {
  const device = deviceOn(apiLevel);
  expect(device.install(ROTATED).certificates).toEqual(certificates);
  expect(device.androidId(APP)).toBe(computeSsaid(device.settings.userKey(0), ['aa']));
});

it('derives the SSAID from the oldest certificate', () => {
  const device = deviceOn(28);
  device.install({ packageName: APP, ...signed('aa') });
  device.install({ packageName: OTHER, ...signed('aa', 'bb', 'cc') });
  device.install({ packageName: THIRD, ...signed('cc') });
  expect(device.androidId(OTHER)).toBe(device.androidId(APP));
  expect(device.androidId(OTHER)).not.toBe(device.androidId(THIRD));
  expect(device.packages.get(OTHER).pastCertificates[0]).toEqual({ certificate: 'aa', capabilities: 23 });
});
