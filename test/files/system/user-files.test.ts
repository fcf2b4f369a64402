import { expect, it } from 'vitest';
import { deviceFromAdb, deviceFromFiles } from '../../../src/files/index.js';
import { create } from '../../support/device.js';

const RESTRICTED = 'USER_OPERATION_ERROR_UNKNOWN';
const NESTED = '<restrictions_user user_id="0"><restrictions no_add_user="true"/></restrictions_user>';

/** Whether users 0 and 10 may add a user. */
function outcomesWith({ inUserZero = '', inList = '' }) {
  const { device } = deviceFromFiles({
    'users/userlist.xml': `<users nextSerialNumber="11">${inList}<user id="0"/><user id="10"/></users>`,
    'users/0.xml': `<user id="0" flags="19"><restrictions/>${inUserZero}</user>`,
    'users/10.xml': '<user id="10" flags="16"/>',
  });
  return [0, 10].map((callingUserId) => create(device, { callingUserId }));
}

it.each([
  ['<device_policy_local_restrictions no_add_user="true"/>', [RESTRICTED, 'ok']],
  [`<device_policy_local_restrictions>${NESTED}</device_policy_local_restrictions>`, [RESTRICTED, 'ok']],
  ['<device_policy_restrictions no_add_user="true"/>', [RESTRICTED, 'ok']],
  ['<device_policy_global_restrictions no_add_user="true"/>', [RESTRICTED, RESTRICTED]],
  ['<device_policy_local_restrictions no_add_user="false"/>', ['ok', 'ok']],
  ['<guestRestrictions><restrictions no_add_user="true"/></guestRestrictions>', ['ok', 'ok']],
])("applies %s in user 0's file", (inUserZero, outcomes) => {
  expect(outcomesWith({ inUserZero })).toEqual(outcomes);
});

it('applies the restrictions of a device policy in userlist.xml to every user', () => {
  expect(outcomesWith({ inList: '<device_policy_restrictions no_add_user="true"/>' })).toEqual([
    RESTRICTED,
    RESTRICTED,
  ]);
});

it.each([
  'UserInfo{0:null:4c13} serialNo=0 isPrimary=true\nUserInfo{10:Guest:444} serialNo=10 isPrimary=false <guestToRemove>',
  '0: id=0, name=Owner, type=full.SYSTEM, flags=ADMIN|FULL|MAIN|SYSTEM\n' +
    '1: id=10, name=Guest, type=full.GUEST, flags=DISABLED|FULL|GUEST (guestToRemove)',
])('loads a guest that is to be removed as its file does: case %#', (users) => {
  const fromFile = deviceFromFiles({ 'users/10.xml': '<user id="10" flags="1092" guestToRemove="true"/>' });
  for (const { device, warnings } of [fromFile, deviceFromAdb({ packages: 'package:android uid:1000', users })]) {
    expect(warnings).toContainEqual(expect.stringContaining('marks the user as guestToRemove'));
    expect(device.createUser({ type: 'guest' }).id).toBe(11);
    device.reboot();
    expect(device.users.list().map(({ id }) => id)).toEqual([0, 11]);
  }
});
