// Checks that the users, packages, settings and processes of a snapshot agree with each other. These checks run after
// each subsystem has checked its own records.
import { ensure, ensureNew } from '../core/shape.js';
import { isIsolatedProcess } from '../processes/records.js';
import { appIdIn } from '../uid/arithmetic.js';
import type { DeviceState } from './state.js';

function checkHolders({ packages }: DeviceState, userIds: ReadonlySet<number>): void {
  for (const [index, saved] of packages.entries()) {
    for (const key of ['installedFor', 'dataFor', 'hiddenFor'] as const) {
      const holders = new Set<number>();
      const field = `packages[${index}].${key}`;
      for (const userId of saved[key]) {
        ensure(userIds.has(userId), field, 'ids of users', userId);
        ensureNew(holders, userId, field);
      }
    }
  }
}

function checkSettingsOwners({ settings }: DeviceState, userIds: ReadonlySet<number>): void {
  const seen = new Set<number>();
  for (const [index, { userId }] of settings.entries()) {
    ensure(userIds.has(userId), `settings[${index}].userId`, 'the id of a user', userId);
    ensureNew(seen, userId, `settings[${index}].userId`);
  }
  ensure(seen.size === userIds.size, 'settings', `an entry for each of the ${userIds.size} users`, seen.size);
}

function checkProcessOwners({ packages, processes }: DeviceState): void {
  const byName = new Map(packages.map((saved) => [saved.packageName, saved]));
  for (const [index, process] of processes.entries()) {
    const { packageName, userId, uid } = process;
    const at = `processes[${index}]`;
    const owner = byName.get(packageName);
    ensure(owner?.status === 'active', `${at}.packageName`, 'a package that can run', packageName);
    ensure(owner.installedFor.includes(userId), `${at}.userId`, 'a user who has the package', userId);
    const fits = isIsolatedProcess(process) || appIdIn(userId, uid) === owner.appId;
    ensure(fits, `${at}.uid`, "its package's uid or an isolated one", uid);
  }
}

export function crossCheck(state: DeviceState): void {
  const userIds = new Set(state.users.map(({ id }) => id));
  checkHolders(state, userIds);
  checkSettingsOwners(state, userIds);
  checkProcessOwners(state);
}
