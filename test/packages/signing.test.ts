import { expect, it } from 'vitest';
import { computeSsaid } from '../../src/index.js';
import { APP, OTHER, deviceOn } from '../support/device.js';

const ROTATED = { packageName: APP, certificates: ['bb'], pastCertificates: [{ certificate: 'aa' }] };
const THIRD = 'org.demo.third';

/** A lineage, oldest first. An entry is a certificate or [certificate, capabilities]. */
function signed(...lineage) {
  const past = lineage.slice(0, -1).map((entry) => [entry].flat());
  return {
    certificates: lineage.slice(-1),
    pastCertificates: past.map(([certificate, capabilities]) => ({ certificate, capabilities })),
  };
}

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
