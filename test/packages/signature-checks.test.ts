// What Android's own tests assert is in test/cts. These are the other cases, and the releases on which a rule changes.
import { expect, it } from 'vitest';
import { CertCapabilities } from '../../src/index.js';
import { APP, OTHER, deviceOn, outcome, signed } from '../support/device.js';
import { NEWEST } from '../support/vectors.js';

const { INSTALLED_DATA, SHARED_USER_ID, ROLLBACK } = CertCapabilities;
const NO_UPDATE = 'INSTALL_FAILED_UPDATE_INCOMPATIBLE';
const NO_SHARE = 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE';
const THIRD = 'org.demo.third';

/** The outcome of the last install. The earlier ones must work. */
function last(apiLevel, sharedUserId, ...installs) {
  const device = deviceOn(apiLevel);
  const install = ([packageName, signing]) => device.install({ packageName, sharedUserId, ...signing });
  installs.slice(0, -1).forEach(install);
  return outcome(device, () => install(installs.at(-1)));
}

const ROTATED = { packageName: APP, certificates: ['bb'], pastCertificates: [{ certificate: 'aa' }] };

it.each([
  ['a rotation before API 28', 27, signed('aa'), signed('aa', 'bb'), 'ok'],
  ['the new key alone before API 28', 27, signed('aa', 'bb'), signed('bb'), NO_UPDATE],
  ['a rotation without INSTALLED_DATA', 28, signed('aa'), signed(['aa', SHARED_USER_ID], 'bb'), NO_UPDATE],
  ['going back with ROLLBACK', 35, signed(['aa', ROLLBACK], 'bb'), signed('aa'), 'ok'],
  ['a sibling key', 35, signed('aa', 'bb'), signed('aa', 'cc'), NO_UPDATE],
  ['a rotation from one of two signers', 35, { certificates: ['aa', 'cc'] }, signed('aa', 'bb'), NO_UPDATE],
])('an update with %s', (_, apiLevel, before, after, result) => {
  expect(last(apiLevel, undefined, [APP, before], [APP, after])).toBe(result);
});

const revoking = signed(['aa', INSTALLED_DATA], 'bb');

it.each([
  [
    'a rotated key joins',
    [
      [APP, signed('aa')],
      [OTHER, signed('aa', 'bb')],
    ],
    { 27: 'ok', 28: 'ok' },
  ],
  [
    'a past key joins',
    [
      [APP, signed('aa', 'bb')],
      [OTHER, signed('aa')],
    ],
    { 27: 'ok', 28: 'ok' },
  ],
  [
    'the new key joins without its past',
    [
      [APP, signed('aa')],
      [APP, signed('aa', 'bb')],
      [OTHER, signed('bb')],
    ],
    { 28: 'ok', 35: 'ok' },
  ],
  [
    'the sole member revokes its key',
    [
      [APP, signed('aa')],
      [APP, revoking],
    ],
    { 29: NO_SHARE, 30: 'ok', 34: 'ok' },
  ],
  [
    'one of two members revokes their key',
    [
      [APP, signed('aa')],
      [OTHER, signed('aa')],
      [APP, revoking],
    ],
    { 33: NO_SHARE, 34: 'ok' },
  ],
  [
    'a newcomer revokes an older member',
    [
      [APP, signed('aa')],
      [OTHER, signed('aa', 'bb')],
      [THIRD, revoking],
    ],
    { 29: 'ok', 30: NO_SHARE, 34: NO_SHARE },
  ],
  [
    'the lineages diverge',
    [
      [APP, signed('aa', 'cc')],
      [OTHER, signed('bb', 'cc')],
    ],
    { 29: 'ok', 30: NO_SHARE },
  ],
  [
    'one lineage is longer at its old end',
    [
      [APP, signed('bb', 'cc')],
      [OTHER, signed('aa', 'bb')],
      [THIRD, signed('aa')],
    ],
    { 29: NO_SHARE, 30: 'ok' },
  ],
  [
    'an update trusts a revoked key again',
    [
      [APP, revoking],
      [APP, signed('aa', 'bb')],
      [OTHER, signed('aa')],
    ],
    { 32: NO_SHARE, 33: 'ok' },
  ],
  [
    'another member still revokes it',
    [
      [APP, revoking],
      [OTHER, signed('aa', 'bb')],
      [THIRD, signed('aa')],
    ],
    { 33: NO_SHARE },
  ],
])('in a shared user, %s', (_, installs, results) => {
  const levels = Object.keys(results).map(Number);
  expect(Object.fromEntries(levels.map((level) => [level, last(level, 'org.demo.shared', ...installs)]))).toEqual(
    results,
  );
});

it.each([34, 35, NEWEST])("on API %i a second update need not match the system image's signer", (apiLevel) => {
  const device = deviceOn(apiLevel);
  device.install({ packageName: APP, certificates: ['aa'], system: true });
  device.install(ROTATED);
  expect(device.install({ packageName: APP, certificates: ['bb'] }).certificates).toEqual(['bb']);
});

it('says when a placeholder is the other signer', () => {
  const device = deviceOn(35);
  device.install({ packageName: APP, certificates: ['aa'], sharedUserId: 'a.b' });
  expect(() => device.install({ packageName: APP, sharedUserId: 'a.b' })).toThrow(
    /UPDATE_INCOMPATIBLE.*placeholder.*installExisting/,
  );
  expect(() => device.install({ packageName: OTHER, sharedUserId: 'a.b' })).toThrow(
    /SHARED_USER_INCOMPATIBLE.*placeholder/,
  );
});
