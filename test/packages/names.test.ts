import { describe, expect, it } from 'vitest';
import { APP, deviceOn, outcome } from '../support/device.js';

const BAD_NAME = 'INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME';
const BAD_SHARED = 'INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID';

describe('names', () => {
  const long = (length) => 'a.'.padEnd(length, 'b');
  it.each([
    [35, 'a.b_1', 'ok'],
    [35, 'a..b', 'ok'],
    [35, '.a', 'ok'],
    [35, 'a.', 'ok'],
    [35, '', BAD_NAME],
    [35, 'nodot', BAD_NAME],
    [35, 'a.1b', BAD_NAME],
    [35, '_a.b', BAD_NAME],
    [35, 'a.b-c', BAD_NAME],
    [35, 'a.é', BAD_NAME],
    [35, 'a.b\n', BAD_NAME],
    [22, '..', 'ok'],
    [23, '..', BAD_NAME],
    [22, long(256), 'ok'],
    [23, long(256), BAD_NAME],
    [30, long(255), 'ok'],
    [31, long(223), 'ok'],
    [31, long(224), BAD_NAME],
  ])('package name %# on API %i', (apiLevel, packageName, result) => {
    const device = deviceOn(apiLevel);
    expect(outcome(device, () => device.install({ packageName }))).toBe(result);
  });

  it.each([
    [35, 'nodot', BAD_SHARED],
    [35, '', 'ok'],
    [28, '..', 'ok'],
    [29, '..', BAD_SHARED],
    [31, long(224), BAD_SHARED],
  ])('shared user name %# on API %i', (apiLevel, sharedUserId, result) => {
    const device = deviceOn(apiLevel);
    expect(outcome(device, () => device.install({ packageName: APP, sharedUserId }))).toBe(result);
  });
});

it.each([{}, { system: true }, { sharedUserId: 'android.uid.system' }])(
  'refuses a package named android with %j',
  (spec) => {
    const device = deviceOn(35);
    expect(outcome(device, () => device.install({ packageName: 'android', ...spec }))).toBe(
      'INSTALL_FAILED_DUPLICATE_PACKAGE',
    );
  },
);
