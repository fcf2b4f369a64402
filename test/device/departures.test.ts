// Where the model is meant to differ from Android. Each title says what the model does, and a comment what Android does.
import { expect, it } from 'vitest';
import { nameOf, play, usersWithApp, usersWithFolder } from '../support/script.js';

it.each([
  // Android goes ahead.
  [35, 'create; install x; uninstall x 10', 'DELETE_FAILED_INTERNAL_ERROR'],
  // Android gives the app a new id.
  [30, 'install x; uninstall x keep; install x @', 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE'],
  // Android leaks an id, wipes the kept data, or deletes the profile as it refuses.
  [23, 'install x; install x @', 'INSTALL_FAILED_UID_CHANGED'],
  [21, 'install x; uninstall x keep; install x b', 'INSTALL_FAILED_UPDATE_INCOMPATIBLE'],
  [34, 'create managed; remove 0', 'REMOVE_RESULT_ERROR_SYSTEM_USER'],
  // Android lets a system app change its shared user.
  [19, 'image s; install s @', 'INSTALL_FAILED_UID_CHANGED'],
])('on API %i refuses the last of `%s` with %s, and changes nothing', (apiLevel, script, code) => {
  expect(play(apiLevel, script).result).toBe(code);
});

it.each([
  // Android crashes.
  [28, 'install x a>b @; install y a>b>c @'],
  [29, 'install x; create; uninstall x keep; reboot; existing x 10'],
  [31, 'image s @; install s a!>b @; uninstall s; install y @'],
  // Android loses the system app, whose key the shared user has forgotten, and crashes at the next boot.
  [29, 'image s @; install s a>b @; install y b>c @; uninstall s'],
  // Android mixes the capabilities of key a in the two lineages up.
  [30, 'install x a!>c; install y a>b @; reboot; install z @'],
  // Android removes the update, and then answers DELETE_FAILED_FOR_CHILD_PROFILE.
  [35, 'image s; create clone; install s; uninstall s 0'],
  // Android refuses a low target.
  [23, 'install x t23; install x t22'],
  [34, 'install x t19'],
])('on API %i lets `%s` succeed', (apiLevel, script) => {
  expect(play(apiLevel, script).result).toBe('ok');
});

// Android forgets it.
it("keeps an updated app's privilege at a boot on API 19", () => {
  expect(play(19, 'image s privileged; install s; reboot').device.packages.get(nameOf('s')).privileged).toBe(true);
});

// Android drops the shared user at the first boot, and the app gets 10000.
it('keeps the id of a built-in shared user that has no member', () => {
  expect(play(35, 'reboot; install x android.uid.phone').device.uidOf(nameOf('x'))).toBe(1001);
});

// Android deletes x.
it('keeps a member whose key the shared user no longer takes', () => {
  const { device } = play(34, 'install x @; install y @; install y a!>b @; reboot');
  expect(usersWithApp(device, 'x')).toEqual([0]);
});

// Android gives it back to user 10 too.
it('adds only the user who installs the update of a system app', () => {
  expect(usersWithApp(play(35, 'image s; create; uninstall s 10 keep sys; install s').device, 's')).toEqual([0]);
});

// Android makes an empty folder for user 10 in the first, and none for user 10 in the second.
it.each([
  [30, 'image s; create; uninstall s 10 sys; install s; uninstall s', 's', [0]],
  [22, 'install x; uninstall x keep; reboot; create; install x', 'x', [0, 10]],
])('on API %i gives a folder with the app, after `%s`', (apiLevel, script, letter, userIds) => {
  const { device } = play(apiLevel, script);
  expect([usersWithApp(device, letter), usersWithFolder(device, letter)]).toEqual([userIds, userIds]);
});

// Android stores none.
it('gives a restricted profile user 0 for a parent on API 23', () => {
  expect(play(23, 'create restricted').device.users.get(10).parentId).toBe(0);
});

// Android never frees them, and so runs out after 1000.
it("frees a secondary user's isolated uids on API 29", () => {
  const { device } = play(29, 'create; install x 10');
  const start = () => device.startProcess(nameOf('x'), { userId: 10, isolated: true });
  for (let count = 0; count < 1000; count++) device.killProcess(start().pid);
  expect(start().uid).toBe(1099000);
});

// Android makes a new main user.
it('makes the oldest secondary user the main user of a headless device that has no admin', () => {
  const { device } = play(33, 'create; create; upgrade 34', { headless: true });
  expect([device.users.mainUser().id, device.users.list().length]).toEqual([10, 3]);
});
