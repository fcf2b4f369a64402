import { describe, expect, it } from 'vitest';
import { deviceFromAdb, deviceFromFiles } from '../../../../src/files/index.js';
import { Device } from '../../../../src/index.js';
import { load } from '../../../support/changed-files.js';
import { outcome, restored } from '../../../support/device.js';
import { pull } from '../../../support/pull.js';
import { SSAID } from '../../../support/system-files.js';
import { NEWEST } from '../../../support/vectors.js';

const MAIL = 'org.demo.mail';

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

it.each([
  [36, 0],
  [37, 10],
  [NEWEST, 10],
])('on API %i a listed restricted profile of a headless device has the parent %i', (apiLevel, parentId) => {
  const users = 'Users:\n\tUserInfo{0:System:811}\n\tUserInfo{10:Driver:4412}\n\tUserInfo{11:Child:408}\n';
  const { device } = deviceFromAdb({ packages: 'package:android uid:1000', users }, { apiLevel });
  expect(device.users.get(11).parentId).toBe(parentId);
});

it('takes a profile that has outlived its parent on a headless device', () => {
  const device = new Device({ apiLevel: 33, headless: true });
  const { id: parentId } = device.createUser();
  const profile = device.createUser({ type: 'managed', parentId });
  device.removeUser(parentId);
  const loaded = deviceFromFiles(pull(device));
  expect(loaded.device.users.get(profile.id)).toEqual(profile);
  expect(loaded.warnings.filter((warning) => !warning.includes('userkey'))).toEqual([]);
});

// UserManagerService.readUserListLP lifts the counter above each id.
it("gives the next user a serial number above a vendor's high user id, with no warning of the counter", () => {
  const { device, warnings } = deviceFromFiles({
    'users/userlist.xml': '<users nextSerialNumber="11"><user id="0"/><user id="150"/></users>',
    'users/150.xml': '<user id="150" serialNumber="10"/>',
  });
  expect(device.createUser()).toMatchObject({ id: 10, serialNumber: 151 });
  expect(warnings.join()).not.toContain('nextSerialNumber');
});

// Android counts serial numbers from 10, and stores the next one that it will give.
it.each([
  [9, 0, ['lifted to 10']],
  [10, 0, []],
  [12, 12, ['lifted to 13']],
  [13, 12, []],
])('a counter of %i beside the serial number %i gives the warnings %j', (stored, serialNumber, lifted) => {
  const { warnings } = deviceFromFiles({
    'users/userlist.xml': `<users nextSerialNumber="${stored}"><user id="0"/></users>`,
    'users/0.xml': `<user id="0" serialNumber="${serialNumber}"/>`,
  });
  expect(warnings.join().match(/lifted to \d+/g) ?? []).toEqual(lifted);
});

it.each([
  ['4c13', 0, /user 10 is loaded with the type "other" and the parent 0/],
  ['813', undefined, /user 10 is loaded with the type "other" and no parent/],
])('says what it assumed of a profile in pm list users, where user 0 has the flags %s', (flags, parentId, assumed) => {
  const users = `Users:\n\tUserInfo{0:Owner:${flags}}\n\tUserInfo{10:Private:1010}\n\tUserInfo{11:Second:410}\n`;
  const { device, warnings } = deviceFromAdb({ packages: 'package:android uid:1000', users });
  expect(device.users.get(10).parentId).toBe(parentId);
  expect(warnings.filter((warning) => warning.includes('is loaded with'))).toEqual([expect.stringMatching(assumed)]);
  expect(warnings.join()).not.toContain('user 11 is loaded with');
});
