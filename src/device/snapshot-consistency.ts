// Checks that the parts of a snapshot agree. A device that came from files is excused what files can get wrong.
import { expected } from '../core/check.js';
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { isPackageName } from '../packages/names.js';
import type { PackageState } from '../packages/records.js';
import { packageRules } from '../packages/rules.js';
import { isKnown } from '../packages/signing.js';
import { ANDROID_ID, type Row, USER_KEY } from '../settings/records.js';
import { settingsRules } from '../settings/rules.js';
import { isUserKey } from '../settings/ssaid.js';
import { appIdIn, uidFor } from '../uid/arithmetic.js';
import { APP, ISOLATED, SYSTEM_USER_ID, inRange } from '../uid/ranges.js';
import { MIN_SECONDARY_USER_ID } from '../uid/user-handle.js';
import { FIRST_SERIAL_NUMBER } from '../users/records.js';
import { userRules } from '../users/rules.js';
import { USER_TYPES } from '../users/user-types.js';
import type { DeviceState } from './state.js';

const ANDROID_ID_FORM = /^[0-9a-f]{1,16}$/;

function ensure(holds: boolean, field: string, what: string, got: unknown): asserts holds {
  if (!holds) throw new RangeError(expected(`snapshot.${field}`, what, got));
}

function addNew<T>(seen: Set<T>, value: T, field: string): void {
  ensure(!seen.has(value), field, 'a value that is not taken already', value);
  seen.add(value);
}

function checkUsers(state: DeviceState, userIds: ReadonlySet<number>): void {
  const { apiLevel, fromFiles, nextSerialNumber } = state;
  ensure(userIds.has(SYSTEM_USER_ID), 'users', 'user 0 among them', state.users);
  ensure(
    nextSerialNumber >= FIRST_SERIAL_NUMBER,
    'nextSerialNumber',
    `at least ${FIRST_SERIAL_NUMBER}`,
    nextSerialNumber,
  );
  const takenIds = new Set<number>();
  const serialNumbers = new Set<number>();
  for (const [index, { id, serialNumber, type, parentId }] of state.users.entries()) {
    const at = `users[${index}]`;
    addNew(takenIds, id, `${at}.id`);
    ensure(serialNumber < nextSerialNumber, 'nextSerialNumber', `more than ${at}.serialNumber`, nextSerialNumber);
    ensure((type === 'system') === (id === SYSTEM_USER_ID), `${at}.type`, '"system" for user 0 and no other', type);
    if (fromFiles) continue;
    addNew(serialNumbers, serialNumber, `${at}.serialNumber`);
    if (type === 'system') continue;
    ensure(id >= MIN_SECONDARY_USER_ID, `${at}.id`, `at least ${MIN_SECONDARY_USER_ID}`, id);
    ensure(
      type !== 'other' && userRules(apiLevel).types.includes(type),
      `${at}.type`,
      `a type of API ${apiLevel}`,
      type,
    );
    const parent = USER_TYPES[type].hasParent ? SYSTEM_USER_ID : null;
    ensure(parentId === parent, `${at}.parentId`, String(parent), parentId);
  }
  for (const [index, { userId }] of state.reservedUserIds.entries())
    addNew(takenIds, userId, `reservedUserIds[${index}].userId`);
}

function checkAppIds(state: DeviceState): void {
  const { apiLevel, fromFiles, appIdFloor } = state;
  const names = new Set<string>();
  const sharedIds = new Set<number>();
  for (const [index, { name, appId }] of state.sharedUsers.entries()) {
    const at = `sharedUsers[${index}]`;
    addNew(sharedIds, appId, `${at}.appId`);
    if (name !== null) addNew(names, name, `${at}.name`);
    if (fromFiles) continue;
    ensure(name !== null, `${at}.name`, 'a name', name);
    const isBuiltIn = packageRules(apiLevel).builtInSharedUsers.get(name) === appId;
    ensure(isBuiltIn || inRange(APP, appId), `${at}.appId`, "an app's id, or this built-in user's", appId);
  }
  const takenIds = new Set(sharedIds);
  for (const [index, { appId, shared }] of state.packages.entries()) {
    const field = `packages[${index}].appId`;
    if (shared) ensure(sharedIds.has(appId), field, 'the id of one of sharedUsers', appId);
    else addNew(takenIds, appId, field);
    ensure(shared || fromFiles || inRange(APP, appId), field, "an app's id", appId);
  }
  ensure(!takenIds.has(appIdFloor), 'appIdFloor', 'an app id that is free', appIdFloor);
}

function checkPackages(state: DeviceState, userIds: ReadonlySet<number>): void {
  const names = new Set<string>();
  for (const [index, saved] of state.packages.entries()) {
    const at = `packages[${index}]`;
    const { packageName, status, system, apk, factoryApk } = saved;
    addNew(names, packageName, `${at}.packageName`);
    const holders = new Set<number>();
    for (const key of ['userIds', 'keptUserIds'] as const) {
      for (const userId of saved[key]) {
        ensure(userIds.has(userId), `${at}.${key}`, 'ids of users', userId);
        addNew(holders, userId, `${at}.${key}`);
      }
    }
    const isInUse = system || saved.userIds.length > 0;
    ensure(status !== 'data-only' || !isInUse, `${at}.status`, 'that of a package which is installed', status);
    ensure(system || factoryApk === null, `${at}.factoryApk`, 'null outside the system image', factoryApk);
    if (state.fromFiles) continue;
    ensure(isPackageName(packageName), `${at}.packageName`, 'a package name', packageName);
    ensure(isKnown(apk.signing), `${at}.apk.signing.certificates`, 'at least one', apk.signing.certificates.length);
  }
  ensure(
    state.fromFiles || names.has(PLATFORM_PACKAGE),
    'packages',
    `"${PLATFORM_PACKAGE}" among them`,
    state.packages,
  );
}

function checkGeneratedRows(userId: number, secure: readonly Row[], ssaid: readonly Row[], at: string): void {
  const legacyId = secure.find(({ name }) => name === ANDROID_ID)?.value;
  ensure(ANDROID_ID_FORM.test(legacyId ?? ''), `${at}.secure`, `an ${ANDROID_ID} whose value is hex`, legacyId);
  const hasKey = ssaid.some(({ name }) => name === USER_KEY);
  for (const [index, { name, value }] of ssaid.entries()) {
    const row = `${at}.ssaid[${index}]`;
    if (name === USER_KEY) {
      ensure(isUserKey(value ?? ''), `${row}.value`, `a ${USER_KEY} of 32 or 64 hex digits`, value);
      continue;
    }
    const appId = appIdIn(userId, Number(name));
    ensure(name === String(uidFor(userId, appId)) && appId >= 0, `${row}.name`, `a uid of user ${userId}`, name);
    ensure(ANDROID_ID_FORM.test(value ?? ''), `${row}.value`, 'up to 16 hex digits', value);
    ensure(hasKey || value === legacyId, `${row}.value`, `the legacy id, as there is no ${USER_KEY}`, value);
  }
}

function checkSettings(state: DeviceState, userIds: ReadonlySet<number>): void {
  ensure(state.fromFiles || state.random !== null, 'random', 'a seed and a position', state.random);
  const seen = new Set<number>();
  for (const [index, tables] of state.settings.entries()) {
    const at = `settings[${index}]`;
    const { userId, secure, ssaid } = tables;
    ensure(userIds.has(userId), `${at}.userId`, 'the id of a user', userId);
    addNew(seen, userId, `${at}.userId`);
    for (const table of ['secure', 'ssaid'] as const) {
      const names = new Set<string>();
      for (const [row, { name }] of tables[table].entries()) addNew(names, name, `${at}.${table}[${row}].name`);
    }
    if (state.fromFiles) continue;
    ensure(
      settingsRules(state.apiLevel).hasSsaid || ssaid.length === 0,
      `${at}.ssaid`,
      `no rows on apiLevel ${state.apiLevel}`,
      ssaid.length,
    );
    checkGeneratedRows(userId, secure, ssaid, at);
  }
  ensure(seen.size === userIds.size, 'settings', `an entry for each of the ${userIds.size} users`, seen.size);
}

function checkProcesses(state: DeviceState): void {
  const loaded = new Map<string, PackageState>();
  for (const saved of state.packages) if (saved.status === 'loaded') loaded.set(saved.packageName, saved);
  const pids = new Set<number>();
  const isolatedUids = new Set<number>();
  for (const [index, { pid, packageName, userId, uid }] of state.processes.entries()) {
    const at = `processes[${index}]`;
    addNew(pids, pid, `${at}.pid`);
    ensure(pid < state.nextPid, 'nextPid', `more than ${at}.pid`, state.nextPid);
    const owner = loaded.get(packageName);
    ensure(owner !== undefined, `${at}.packageName`, 'a loaded package', packageName);
    ensure(owner.userIds.includes(userId), `${at}.userId`, 'a user who has the package', userId);
    const appId = appIdIn(userId, uid);
    if (inRange(ISOLATED, appId)) addNew(isolatedUids, uid, `${at}.uid`);
    else ensure(appId === owner.appId, `${at}.uid`, "its package's uid or an isolated one", uid);
  }
}

export function checkConsistency(state: DeviceState): void {
  const userIds = new Set(state.users.map(({ id }) => id));
  checkUsers(state, userIds);
  checkAppIds(state);
  checkPackages(state, userIds);
  checkSettings(state, userIds);
  checkProcesses(state);
}
