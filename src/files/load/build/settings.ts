import type { PackagesState } from '../../../packages/records.js';
import {
  ANDROID_ID,
  type Row,
  type TableName,
  USER_KEY,
  type UserSettingsState,
  uidInRowName,
} from '../../../settings/records.js';
import { settingsRules } from '../../../settings/rules.js';
import { isUserKey } from '../../../settings/ssaid.js';
import { uidFor } from '../../../uid/arithmetic.js';
import type { Inventory, Places, ReportedUser, Warn } from '../inventory.js';

/** As on Android, the last row of a name counts. */
function rowsOf(user: ReportedUser, table: TableName, places: Places, warn: Warn): Row[] {
  const place = places.table(user.id, table);
  const needed = table === 'secure' ? ANDROID_ID : USER_KEY;
  const rows = new Map<string, Row>();
  for (const row of user[table] ?? []) {
    if (rows.has(row.name)) warn(`${place} has the row ${row.name} twice, and the last one counts`);
    rows.set(row.name, row);
  }
  const value = rows.get(needed)?.value ?? null;
  if (user[table] === undefined) warn(`${place} is missing, so the ${needed} of user ${user.id} is not known`);
  else if (value === null) warn(`${place} has no ${needed}`);
  else if (table === 'ssaid' && !isUserKey(value)) warn(`${place} has a ${USER_KEY} that is not 16 or 32 bytes of hex`);
  return [...rows.values()];
}

export function buildSettings(
  { users, places }: Inventory,
  { packages }: PackagesState,
  apiLevel: number,
  warn: Warn,
): UserSettingsState[] {
  const { hasSsaid } = settingsRules(apiLevel);
  return users.map((user) => {
    const userId = user.id;
    const place = places.table(userId, 'ssaid');
    if (user.ssaid !== undefined && !hasSsaid) warn(`${place} has no effect on API ${apiLevel}`);
    const secure = rowsOf(user, 'secure', places, warn);
    const ssaid = hasSsaid || user.ssaid !== undefined ? rowsOf(user, 'ssaid', places, warn) : [];
    const uids = new Set(
      packages.filter(({ userIds }) => userIds.includes(userId)).map(({ appId }) => uidFor(userId, appId)),
    );
    for (const { name } of ssaid) {
      if (name !== USER_KEY && !uids.has(uidInRowName(name) ?? Number.NaN)) {
        warn(`${place} has an orphan row, ${name}, which is the uid of no package in user ${userId}`);
      }
    }
    return { userId, secure, ssaid };
  });
}
