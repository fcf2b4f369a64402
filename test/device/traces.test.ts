import { describe, expect, it } from 'vitest';
import { AppIdAllocator, Device, UserIdAllocator } from '../../src/index.js';
import { swept } from '../support/random.js';
import { jsonl } from '../support/vectors.js';

/** The short run has every trace of a few steps, and a sample of those that fill a whole table. */
function tracesOf(kind) {
  const isLong = ({ steps }) => steps.some(({ count }) => count > 500);
  const all = jsonl(`framework/${kind}-traces.jsonl`);
  return [...all.filter((trace) => !isLong(trace)), ...swept(all.filter(isLong), 1)];
}

function orMinusOne(code, call) {
  try {
    return call();
  } catch (error) {
    if (error.code === code) return -1;
    throw error;
  }
}

function repeat(count, call) {
  const ids = [];
  let failed = 0;
  for (let index = 0; index < count; index++) {
    const id = call(index);
    if (id === -1) failed++;
    else if (ids.at(-1)?.[1] === id - 1) ids.at(-1)[1] = id;
    else ids.push([id, id]);
  }
  return { ids, failed };
}

function appIdSteps(device) {
  const acquire = (pkg, sharedUser) =>
    orMinusOne(
      'INSTALL_FAILED_INSUFFICIENT_STORAGE',
      () => device.install({ packageName: `t.${pkg}`, sharedUserId: sharedUser && `t.${sharedUser}` }).appId,
    );
  return {
    acquire: ({ pkg, sharedUser }) => ({ id: acquire(pkg, sharedUser) }),
    acquireMany: ({ first, count }) => repeat(count, (index) => acquire(`p${first + index}`)),
    churn: ({ count }) =>
      repeat(count, () => {
        const id = acquire('churn');
        if (id !== -1) device.uninstall('t.churn');
        return id;
      }),
    remove({ pkg }) {
      const uid = device.uidOf(`t.${pkg}`);
      device.uninstall(`t.${pkg}`);
      return { freed: device.packages.getNameForUid(uid) === undefined };
    },
    reboot: () => device.reboot(),
  };
}

function userIdSteps(device) {
  const create = () => orMinusOne('NO_USER_ID_AVAILABLE', () => device.createUser().id);
  return {
    create: () => ({ id: create() }),
    createMany: ({ count }) => repeat(count, create),
    churn: ({ count }) =>
      repeat(count, () => {
        const id = create();
        if (id !== -1) device.removeUser(id);
        return id;
      }),
    remove: ({ id }) => device.removeUser(id),
    removeRange({ from, to }) {
      for (let id = from; id <= to; id++) device.removeUser(id);
    },
    waitMinute: () => device.advanceTime(60_000),
    reboot: () => device.reboot(),
  };
}

describe.each([
  ['appid', appIdSteps],
  ['userid', userIdSteps],
])("Android's %s traces", (kind, stepsOn) => {
  const traces = tracesOf(kind);

  it.each(traces)('API $api: $name', ({ api, steps }) => {
    const run = stepsOn(new Device({ apiLevel: api, maxUsers: Infinity }));
    expect(steps.map((step) => ({ ...step, ...run[step.op](step) }))).toEqual(steps);
  });

  it.each(traces)('API $api: $name, restored from a snapshot before each step', ({ api, steps }) => {
    let device = new Device({ apiLevel: api, maxUsers: Infinity });
    const results = steps.map((step) => {
      device = Device.fromJSON(device.toJSON());
      return { ...step, ...stepsOn(device)[step.op](step) };
    });
    expect(results).toEqual(steps);
  });
});

/** Has just enough of a device's face for the traces, with a public allocator behind it. */
function overAppIds(apiLevel) {
  let allocator = new AppIdAllocator({ apiLevel });
  const ids = new Map();
  return {
    install: ({ packageName }) => ({
      appId: ids.get(packageName) ?? ids.set(packageName, allocator.allocate()).get(packageName),
    }),
    uidOf: (packageName) => ids.get(packageName),
    uninstall(packageName) {
      allocator.release(ids.get(packageName));
      ids.delete(packageName);
    },
    packages: { getNameForUid: (uid) => allocator.has(uid) || undefined },
    reboot: () => void (allocator = new AppIdAllocator({ apiLevel, used: ids.values() })),
  };
}

function overUserIds(apiLevel) {
  let allocator = new UserIdAllocator({ apiLevel });
  const used = new Set();
  return {
    createUser() {
      const id = allocator.allocate();
      used.add(id);
      return { id };
    },
    removeUser(id) {
      allocator.release(id);
      used.delete(id);
    },
    advanceTime: (ms) => allocator.advanceTime(ms),
    reboot: () => void (allocator = new UserIdAllocator({ apiLevel, used })),
  };
}

describe.each([
  ['appid', appIdSteps, overAppIds],
  ['userid', userIdSteps, overUserIds],
])("Android's %s traces through the allocator alone", (kind, stepsOn, over) => {
  const traces = tracesOf(kind).filter(({ steps }) => !steps.some(({ sharedUser }) => sharedUser));

  it.each(traces)('API $api: $name', ({ api, steps }) => {
    const run = stepsOn(over(api));
    expect(steps.map((step) => ({ ...step, ...run[step.op](step) }))).toEqual(steps);
  });
});
