// Checks that the settings in a snapshot are consistent. Some checks are skipped for a device that was loaded from real
// files, because such files can fail them.
import { ensure, ensureNew } from '../core/shape.js';
import { appIdIn, uidFor } from '../uid/arithmetic.js';
import { ANDROID_ID, type Row, type SettingsState, USER_KEY, type UserSettingsState } from './records.js';
import { settingsRules } from './rules.js';
import { isUserKey } from './ssaid.js';

/** An ANDROID_ID, such as `9774d56d682e549c`. A legacy id is not padded with zeros, so it can be shorter. */
const ANDROID_ID_FORM = /^[0-9a-f]{1,16}$/;

function isAndroidId(value: string | null | undefined): boolean {
  return typeof value === 'string' && ANDROID_ID_FORM.test(value);
}

/** Whether the name of an SSAID row is a uid of the given user, in the plain decimal form that Android writes. */
function isUidOfUser(name: string, userId: number): boolean {
  const appId = appIdIn(userId, Number(name));
  return appId >= 0 && name === String(uidFor(userId, appId));
}

function checkDistinctNames(rows: readonly Row[], at: string): void {
  const names = new Set<string>();
  for (const [index, { name }] of rows.entries()) ensureNew(names, name, `${at}[${index}].name`);
}

/** Checks one user's rows on a fake device, where the model created every row. */
function checkModelRows({ userId, secure, ssaid }: UserSettingsState, at: string, apiLevel: number): void {
  if (!settingsRules(apiLevel).hasSsaid) {
    ensure(ssaid.length === 0, `${at}.ssaid`, `no rows on apiLevel ${apiLevel}`, ssaid.length);
  }
  const legacyId = secure.find(({ name }) => name === ANDROID_ID)?.value;
  ensure(isAndroidId(legacyId), `${at}.secure`, `an ${ANDROID_ID} whose value is hex`, legacyId);

  const hasKey = ssaid.some(({ name }) => name === USER_KEY);
  for (const [index, { name, value }] of ssaid.entries()) {
    const row = `${at}.ssaid[${index}]`;
    if (name === USER_KEY) {
      ensure(value !== null && isUserKey(value), `${row}.value`, `a ${USER_KEY} of 32 or 64 hex digits`, value);
      continue;
    }
    ensure(isUidOfUser(name, userId), `${row}.name`, `a uid of user ${userId}`, name);
    ensure(isAndroidId(value), `${row}.value`, 'up to 16 hex digits', value);
    if (!hasKey) ensure(value === legacyId, `${row}.value`, `the legacy id, as there is no ${USER_KEY}`, value);
  }
}

export function checkSettings(state: SettingsState, apiLevel: number, isLoaded: boolean): void {
  if (!isLoaded) ensure(state.random !== null, 'random', 'a seed and a position', state.random);
  const removedIds = new Set<number>();
  for (const [index, { userId }] of (state.stableIds?.removals ?? []).entries()) {
    ensureNew(removedIds, userId, `stableIds.removals[${index}].userId`);
  }
  for (const [index, tables] of state.settings.entries()) {
    const at = `settings[${index}]`;
    checkDistinctNames(tables.secure, `${at}.secure`);
    checkDistinctNames(tables.ssaid, `${at}.ssaid`);
    if (!isLoaded) checkModelRows(tables, at, apiLevel);
  }
}
