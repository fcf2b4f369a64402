import { describe, expect, it } from 'vitest';
import { Process, UserHandle } from '../../src/index.js';
import { USER_HANDLE_FILES, tsv } from '../support/vectors.js';

function call(name, args, apiLevel) {
  const fn = name.startsWith('Process.') ? Process[name.slice('Process.'.length)] : UserHandle[name];
  try {
    const result = fn(...args, { apiLevel });
    return Object.is(result, -0) ? '-0' : String(result);
  } catch (error) {
    if (error instanceof RangeError) return '!IllegalArgumentException';
    throw error;
  }
}

describe.each(USER_HANDLE_FILES)("Android's own results in %s", (file) => {
  const rows = tsv(`framework/${file}`);
  it.each([...new Set(rows.map((row) => row[1]))])('%s', (name) => {
    const own = rows.filter((row) => row[1] === name);
    expect(own.map(([api, , args]) => [api, name, args, call(name, JSON.parse(args), Number(api))])).toEqual(own);
  });
});

it('takes app 10106 in user 14 to 1410106 and u14a106', () => {
  expect(UserHandle.getUid(14, 10106)).toBe(1410106);
  expect(UserHandle.formatUid(1410106)).toBe('u14a106');
});

it('treats 20 as 19, a future level as the newest, and no level as 35', () => {
  expect(UserHandle.getSharedAppGid(1000, { apiLevel: 20 })).toBe(41000);
  expect(UserHandle.getUid(10, -1, { apiLevel: 99 })).toBe(-1);
  expect(() => Process.getAppUidForSdkSandboxUid(10000)).toThrow(RangeError);
});

it('answers for a release that lacks the function', () => {
  const old = { apiLevel: 19 };
  expect(Process.isSdkSandboxUid(20001, { apiLevel: 32 })).toBe(false);
  expect(UserHandle.isCore(1000, old)).toBe(true);
  expect(UserHandle.isSharedAppGid(40000, old)).toBe(true);
  expect(UserHandle.getCacheAppGid(1010106, old)).toBe(20106);
  expect(() => UserHandle.getAppIdFromSharedAppGid(40000, old)).toThrow(RangeError);
  expect(Process.getAppUidForSdkSandboxUid(5, old)).toBe(-9995);
  expect(() => Process.getSdkSandboxUidForAppUid(1000, old)).toThrow(RangeError);
});

it('does not reduce the app id in the (userId, appId) forms', () => {
  expect(UserHandle.getCacheAppGid(10, 10106)).toBe(1020106);
  expect(UserHandle.getCacheAppGid(10, 10106, { apiLevel: 26 })).toBe(1020106);
  expect(UserHandle.getCacheAppGid(10, 1010106)).toBe(-1);
  expect(UserHandle.getSharedAppGid(10, 10106)).toBe(50106);
  expect(UserHandle.getSharedAppGid(10, 1010106)).toBe(-1);
});

it('reads the digits of any script, as Integer.parseInt does', () => {
  expect(UserHandle.parseUserArg('\u0661\u0660')).toBe(10);
  expect(UserHandle.parseUserArg('\uff19')).toBe(9);
  expect(() => UserHandle.parseUserArg('\u{1d7d9}')).toThrow(RangeError);
});

it("has Android's constants", () => {
  expect({ ...UserHandle }).toMatchObject({
    PER_USER_RANGE: 100000,
    USER_OWNER: 0,
    USER_ALL: -1,
    USER_CURRENT: -2,
    USER_CURRENT_OR_SELF: -3,
    USER_NULL: -10000,
    USER_SYSTEM: 0,
    USER_SERIAL_SYSTEM: 0,
    ERR_GID: -1,
    MIN_SECONDARY_USER_ID: 10,
    MAX_SECONDARY_USER_ID: 21473,
  });
  expect({ ...Process }).toMatchObject({
    INVALID_UID: -1,
    SYSTEM_UID: 1000,
    SHELL_UID: 2000,
    SHARED_USER_GID: 9997,
    FIRST_APPLICATION_UID: 10000,
    LAST_APPLICATION_UID: 19999,
    FIRST_ISOLATED_UID: 99000,
    LAST_ISOLATED_UID: 99999,
    FIRST_APP_ZYGOTE_ISOLATED_UID: 90000,
    LAST_APP_ZYGOTE_ISOLATED_UID: 98999,
    FIRST_SDK_SANDBOX_UID: 20000,
    FIRST_SHARED_APPLICATION_GID: 50000,
    LAST_APPLICATION_CACHE_GID: 29999,
  });
});
