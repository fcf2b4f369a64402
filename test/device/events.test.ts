import { expect, it } from 'vitest';
import { APP, OTHER, deviceOn, names, thrown } from '../support/device.js';

function recording() {
  const device = deviceOn(35);
  const log = [];
  for (const name of ['user-added', 'user-removed', 'package-added', 'package-removed', 'uid-removed']) {
    device.on(name, (event) => log.push([name, event]));
  }
  return { device, log };
}

it('reports each change once for each user', () => {
  const { device, log } = recording();
  const user = device.createUser();
  device.install({ packageName: APP }, { userId: 10 });
  device.installExisting(APP, { userId: 10 });
  device.install({ packageName: APP }, { userId: 10 });
  thrown(() => device.install({ packageName: 'bad' }));
  device.removeUser(10);
  const app = { packageName: APP, userId: 10, uid: 1010000 };
  expect(log).toEqual([
    ['user-added', { userId: 10, user }],
    ['package-added', { ...app, replacing: false }],
    ['package-added', { ...app, replacing: true }],
    ['package-removed', app],
    ['uid-removed', { userId: 10, uid: 1010000 }],
    ['user-removed', { userId: 10, user }],
  ]);
});

it('reports a shared uid as removed only with its last member', () => {
  const { device, log } = recording();
  for (const packageName of [APP, OTHER]) device.install({ packageName, sharedUserId: 'org.demo.shared' });
  for (const packageName of [APP, OTHER]) device.uninstall(packageName);
  expect(log.slice(2).map(([name]) => name)).toEqual(['package-removed', 'package-removed', 'uid-removed']);
});

it('delivers after the whole change', () => {
  const device = deviceOn(35);
  device.install({ packageName: APP }, { userId: device.createUser().id });
  const seen = [];
  device.on('package-removed', () => seen.push(JSON.stringify(device)));
  device.removeUser(10);
  expect(seen).toEqual([JSON.stringify(device)]);
});

it('keeps the change and runs the other listeners when one throws', () => {
  const device = deviceOn(35);
  const failure = new Error('listener');
  const seen = [];
  const fail = () => {
    throw failure;
  };
  device.on('package-added', fail);
  device.on('package-added', ({ packageName }) => seen.push(packageName));
  expect(thrown(() => device.install({ packageName: APP }))).toBe(failure);
  device.on('package-added', fail);
  expect(thrown(() => device.install({ packageName: OTHER })).errors).toEqual([failure, failure]);
  expect([seen, names(device)]).toEqual([
    [APP, OTHER],
    ['android', APP, OTHER],
  ]);
});

it('keeps events in order when a listener calls back', () => {
  const device = deviceOn(35);
  const log = [];
  device.on('package-added', ({ packageName }) => device.uninstall(packageName));
  for (const name of ['package-added', 'package-removed']) device.on(name, () => log.push(name));
  expect(device.install({ packageName: APP }).appId).toBe(10000);
  expect([log, names(device)]).toEqual([['package-added', 'package-removed'], ['android']]);
});

it('stops at unsubscribe, even within one change', () => {
  const device = deviceOn(35);
  device.createUser();
  let calls = 0;
  const off = device.on('package-added', () => {
    calls++;
    off();
  });
  device.install({ packageName: APP, system: true });
  expect(calls).toBe(1);
});
