import { expect, it } from 'vitest';
import { AppIdAllocator } from '../../src/index.js';
import { appIdSteps, appIdTraces, replayed } from '../support/id-traces.js';

function stepsOn(apiLevel) {
  let allocator = new AppIdAllocator({ apiLevel });
  const idsByPackage = new Map();
  return appIdSteps({
    acquire(pkg) {
      if (!idsByPackage.has(pkg)) idsByPackage.set(pkg, allocator.allocate());
      return idsByPackage.get(pkg);
    },
    remove(pkg) {
      const appId = idsByPackage.get(pkg);
      allocator.release(appId);
      idsByPackage.delete(pkg);
      return !allocator.has(appId);
    },
    reboot() {
      allocator = new AppIdAllocator({ apiLevel, used: idsByPackage.values() });
    },
  });
}

// The allocator knows no shared users.
const TRACES = appIdTraces().filter(({ steps }) => !steps.some(({ sharedUser }) => sharedUser));

it.each(TRACES)("follows Android's trace on API $api: $name", ({ api, steps }) => {
  const actions = stepsOn(api);
  expect(steps.map((step) => replayed(step, actions))).toEqual(steps);
});

it('starts from the ids that are in use, which may repeat and may be built in', () => {
  const appIds = new AppIdAllocator({ used: [1000, 10000, 10000] });
  expect([appIds.has(10000), appIds.has(10001)]).toEqual([true, false]);
  expect(appIds.allocate()).toBe(10001);
});

it.each([10001, 1000])('refuses to release %i, which is free or built in, and does not change', (appId) => {
  const appIds = new AppIdAllocator({ used: [1000, 10000] });
  expect(() => appIds.release(appId)).toThrow(RangeError);
  expect(appIds.allocate()).toBe(10001);
});

it('takes only app ids as used', () => {
  expect(() => new AppIdAllocator({ used: [1010000] })).toThrow(RangeError);
  expect(() => new AppIdAllocator({ used: '1' })).toThrow(TypeError);
});
