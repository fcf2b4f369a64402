import { describe, expect, it } from 'vitest';
import { deviceFromFiles } from '../../src/files/index.js';
import { outcome, restored } from '../support/device.js';
import { SSAID, systemFiles } from '../support/system-files.js';

const FILES = systemFiles();
const MAIL = 'org.demo.mail';

const load = (changes, options) => deviceFromFiles({ ...FILES, ...changes }, options);

describe('users that only files bring', () => {
  const withUser = (attributes, options) =>
    load({ 'users/10.xml': `<user id="10" serialNumber="12" ${attributes}/>` }, options).device;

  it.each([
    [19, 'USER_OPERATION_ERROR_MAX_USERS'],
    [21, 'ok'],
    [25, 'ok'],
    [26, 'USER_OPERATION_ERROR_MAX_USERS'],
  ])('on API %i, with a partial user and a limit of 2, another is %s', (apiLevel, code) => {
    const device = withUser('partial="true"', { apiLevel, maxUsers: 2 });
    expect(outcome(device, () => device.createUser())).toBe(code);
  });

  it('keeps a pre-created user through a reboot, until it is taken into use or an upgrade deletes it', () => {
    const device = withUser(`flags="${0x514}" preCreated="true"`);
    device.reboot();
    const upgraded = restored(device);
    upgraded.upgrade(35);
    expect(upgraded.users.get(10)).toBeUndefined();
    expect(device.createUser().id).toBe(11);
    expect(device.createUser({ type: 'guest', name: 'G' })).toMatchObject({ id: 10, serialNumber: 12, name: 'G' });
    expect(device.androidId(MAIL, { userId: 10 })).toBe(SSAID);
  });

  it('sees a headless device in the flags of user 0, and makes no main user that the build did not', () => {
    const files = {
      'users/0.xml': `<user id="0" flags="${0x813}"/>`,
      'users/10.xml': `<user id="10" flags="${0x4412}"/>`,
    };
    const { device } = load(files);
    expect(device.createUser({ type: 'managed' }).parentId).toBe(10);
    expect(outcome(device, () => device.removeUser(10))).toBe('REMOVE_RESULT_ERROR_MAIN_USER_PERMANENT_ADMIN');
    const car = load({ ...files, 'users/10.xml': `<user id="10" flags="${0x412}"/>` }).device;
    car.upgrade(35);
    expect(car.users.mainUser()).toBeUndefined();
  });
});

it.each([0, 10])(
  'says that no app may have read its id, where user %i has other settings but no SSAID table',
  (userId) => {
    const folder = `users/${userId}`;
    const warningsWithout = (...tables) => {
      const absent = tables.map((table) => [`${folder}/settings_${table}.xml`, undefined]);
      return deviceFromFiles({ ...systemFiles(), ...Object.fromEntries(absent) }).warnings;
    };
    expect(warningsWithout('ssaid')).toEqual([
      expect.stringMatching(/no app of that user has read its id yet; have an app/),
    ]);
    expect(warningsWithout('ssaid', 'secure')).toEqual([expect.stringContaining('pull all of /data/system again')]);
  },
);
