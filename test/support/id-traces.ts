// Replays what Android's own code did with app ids and user ids. test/vectors/README.md describes the two files.
import { jsonl } from './vectors.js';

export const appIdTraces = () => jsonl('framework/appid-traces.jsonl');
export const userIdTraces = () => jsonl('framework/userid-traces.jsonl');

/** In a trace, an id of -1 is a refusal. */
function orMinusOne(code, call) {
  try {
    return call();
  } catch (error) {
    if (error.code === code) return -1;
    throw error;
  }
}

/** The ids of `count` calls as inclusive runs, and the number of refusals. */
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

/** What each step of a trace does, given calls that take an id, free one and say whether it was freed, and boot. */
export function appIdSteps({ acquire, remove, reboot }) {
  const tryAcquire = (pkg, sharedUser) =>
    orMinusOne('INSTALL_FAILED_INSUFFICIENT_STORAGE', () => acquire(pkg, sharedUser));
  return {
    acquire: ({ pkg, sharedUser }) => ({ id: tryAcquire(pkg, sharedUser) }),
    acquireMany: ({ first, count }) => repeat(count, (index) => tryAcquire(`p${first + index}`)),
    churn: ({ count }) =>
      repeat(count, () => {
        const id = tryAcquire('churn');
        if (id !== -1) remove('churn');
        return id;
      }),
    remove: ({ pkg }) => ({ freed: remove(pkg) }),
    reboot,
  };
}

/** The same for user ids. */
export function userIdSteps({ create, remove, advanceTime, reboot }) {
  const tryCreate = () => orMinusOne('NO_USER_ID_AVAILABLE', create);
  return {
    create: () => ({ id: tryCreate() }),
    createMany: ({ count }) => repeat(count, tryCreate),
    churn: ({ count }) =>
      repeat(count, () => {
        const id = tryCreate();
        if (id !== -1) remove(id);
        return id;
      }),
    remove: ({ id }) => remove(id),
    removeRange({ from, to }) {
      for (let id = from; id <= to; id++) remove(id);
    },
    waitMinute: () => advanceTime(60_000),
    reboot,
  };
}

/** A step with our result in place of Android's, so that it equals the recorded one if they agree. */
export const replayed = (step, actions) => ({ ...step, ...actions[step.op](step) });
