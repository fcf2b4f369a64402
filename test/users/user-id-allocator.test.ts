import { expect, it } from 'vitest';
import { UserIdAllocator } from '../../src/index.js';
import { thrown } from '../support/device.js';
import { replayed, userIdSteps, userIdTraces } from '../support/id-traces.js';

function stepsOn(apiLevel) {
  let allocator = new UserIdAllocator({ apiLevel });
  const used = new Set();
  return userIdSteps({
    create() {
      const id = allocator.allocate();
      used.add(id);
      return id;
    },
    remove(id) {
      allocator.release(id);
      used.delete(id);
    },
    advanceTime: (ms) => allocator.advanceTime(ms),
    reboot() {
      allocator = new UserIdAllocator({ apiLevel, used });
    },
  });
}

// None is left out of the short run, as only those that use up every id show from which level ids are recycled.
it.each(userIdTraces())("follows Android's trace on API $api: $name", ({ api, steps }) => {
  const actions = stepsOn(api);
  expect(steps.map((step) => replayed(step, actions))).toEqual(steps);
});

it('starts from user 0 and the ids that are in use', () => {
  const userIds = new UserIdAllocator({ used: new Set([10]) });
  expect([userIds.has(0), userIds.has(10), userIds.has(11)]).toEqual([true, true, false]);
  expect(userIds.allocate()).toBe(11);
});

it.each([
  [0, 'REMOVE_RESULT_ERROR_SYSTEM_USER'],
  [11, 'UNKNOWN_USER'],
])('refuses to release %i with %s, and does not change', (userId, code) => {
  const userIds = new UserIdAllocator({ used: [10] });
  expect(thrown(() => userIds.release(userId)).code).toBe(code);
  expect(userIds.allocate()).toBe(11);
});

it('checks its options and arguments', () => {
  expect(() => new UserIdAllocator({ use: [] })).toThrow(TypeError);
  expect(() => new UserIdAllocator().has('10')).toThrow(TypeError);
  expect(() => new UserIdAllocator().advanceTime(-1)).toThrow(RangeError);
});
