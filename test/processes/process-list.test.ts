import { expect, it } from 'vitest';
import { APP, OTHER, outcome, withTwoUsers } from '../support/device.js';

it('describes a process', () => {
  expect(withTwoUsers(35).startProcess(APP, { userId: 10 })).toStrictEqual({
    pid: 1000,
    uid: 1010000,
    gid: 1010000,
    gids: [50000, 20000, 1009997],
    userName: 'u10_a0',
    processName: APP,
    dataDir: '/data/user/10/org.demo.app',
  });
});

it.each([
  ['a kill', (device) => device.killProcess(1000), [1010000, 1099000, 1000]],
  ['an uninstall for one user', (device) => device.uninstall(APP, { userId: 10 }), [10000, 1000]],
  ['an uninstall', (device) => device.uninstall(APP, { keepData: true }), [1000]],
  ['an update', (device) => device.install({ packageName: APP }), [1000]],
  ["a user's removal", (device) => device.removeUser(10), [10000, 1000]],
  ['a reboot', (device) => device.reboot(), []],
  ['a factory reset', (device) => device.factoryReset(), []],
])('%s ends the processes concerned', (_, act, uids) => {
  const device = withTwoUsers(35);
  for (const options of [{}, { userId: 10 }, { userId: 10, isolated: true }]) device.startProcess(APP, options);
  device.startProcess('android');
  act(device);
  expect(device.processes.list().map(({ uid }) => uid)).toEqual(uids);
});

it('refuses what does not exist', () => {
  const device = withTwoUsers(35);
  expect(outcome(device, () => device.killProcess(1000))).toBe('UNKNOWN_PROCESS');
  expect(outcome(device, () => device.startProcess(OTHER, { isolated: true }))).toBe('PACKAGE_NOT_INSTALLED');
});
