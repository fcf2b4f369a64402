// The rules that stored settings keep among themselves. A loaded device is excused what its source can get wrong.
import { ensure, ensureNew } from '../core/shape.js';
import { appIdIn, uidFor } from '../uid/arithmetic.js';
import { ANDROID_ID, type SettingsState, USER_KEY, type UserSettingsState } from './records.js';
import { settingsRules } from './rules.js';
import { isUserKey } from './ssaid.js';

const ANDROID_ID_FORM = /^[0-9a-f]{1,16}$/;

function checkGeneratedRows({ userId, secure, ssaid }: UserSettingsState, at: string): void {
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

export function checkSettings(state: SettingsState, apiLevel: number, isLoaded: boolean): void {
  ensure(isLoaded || state.random !== null, 'random', 'a seed and a position', state.random);
  for (const [index, tables] of state.settings.entries()) {
    const at = `settings[${index}]`;
    for (const table of ['secure', 'ssaid'] as const) {
      const names = new Set<string>();
      for (const [row, { name }] of tables[table].entries()) ensureNew(names, name, `${at}.${table}[${row}].name`);
    }
    if (isLoaded) continue;
    const rows = tables.ssaid.length;
    ensure(settingsRules(apiLevel).hasSsaid || rows === 0, `${at}.ssaid`, `no rows on apiLevel ${apiLevel}`, rows);
    checkGeneratedRows(tables, at);
  }
}
