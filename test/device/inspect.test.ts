import { deepStrictEqual, notDeepStrictEqual } from 'node:assert';
import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { APP, restored, withTwoUsers } from '../support/device.js';

it('is equal in a test to its restored snapshot, and to no unlike device', () => {
  const device = withTwoUsers(35);
  const twin = restored(device);
  expect(device).toStrictEqual(twin);
  deepStrictEqual(device, twin);
  twin.androidId(APP);
  expect(device).not.toEqual(twin);
  notDeepStrictEqual(device, twin);
});

it('prints its release, users and number of packages, and no secret', () => {
  expect(inspect(withTwoUsers(35))).toBe('Device { apiLevel: 35, users: [ 0 (system), 10 (secondary) ], packages: 2 }');
});
