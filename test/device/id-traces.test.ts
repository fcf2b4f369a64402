// Android's traces of app ids and user ids on a whole device. Each allocator's own test has them too.
import { describe, expect, it } from 'vitest';
import { Device } from '../../src/index.js';
import { appIdSteps, appIdTraces, replayed, userIdSteps, userIdTraces } from '../support/id-traces.js';
import { swept } from '../support/random.js';

/** The short run has every trace of a few steps, and a sample of those that fill a whole table. */
function sampleOf(traces) {
  const isLong = ({ steps }) => steps.some(({ count }) => count > 500);
  return [...traces.filter((trace) => !isLong(trace)), ...swept(traces.filter(isLong), 1)];
}

function appIdStepsOn(device) {
  return appIdSteps({
    acquire: (pkg, sharedUser) =>
      device.install({ packageName: `t.${pkg}`, sharedUserId: sharedUser && `t.${sharedUser}` }).appId,
    remove(pkg) {
      const uid = device.uidOf(`t.${pkg}`);
      device.uninstall(`t.${pkg}`);
      return device.packages.getNameForUid(uid) === undefined;
    },
    reboot: () => device.reboot(),
  });
}

function userIdStepsOn(device) {
  return userIdSteps({
    create: () => device.createUser().id,
    remove: (id) => device.removeUser(id),
    advanceTime: (ms) => device.advanceTime(ms),
    reboot: () => device.reboot(),
  });
}

describe.each([
  ['app ids', sampleOf(appIdTraces()), appIdStepsOn],
  ['user ids', sampleOf(userIdTraces()), userIdStepsOn],
])("Android's traces of %s", (_, traces, stepsOn) => {
  it.each(traces)('API $api: $name', ({ api, steps }) => {
    const actions = stepsOn(new Device({ apiLevel: api, maxUsers: Infinity }));
    expect(steps.map((step) => replayed(step, actions))).toEqual(steps);
  });

  it.each(swept(traces, 20))('API $api: $name, restored from a snapshot before each step', ({ api, steps }) => {
    let device = new Device({ apiLevel: api, maxUsers: Infinity });
    const results = steps.map((step) => {
      device = Device.fromJSON(device.toJSON());
      return replayed(step, stepsOn(device));
    });
    expect(results).toEqual(steps);
  });
});
