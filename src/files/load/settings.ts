import type { PackageState } from '../../packages/records.js';
import {
  ANDROID_ID,
  type Row,
  type TableName,
  USER_KEY,
  type UserSettingsState,
  settingsPath,
  uidInRowName,
} from '../../settings/records.js';
import { settingsRules } from '../../settings/rules.js';
import { isUserKey } from '../../settings/ssaid.js';
import { uidFor } from '../../uid/arithmetic.js';
import type { ParsedFiles, Warn } from './parsed-files.js';

/** As on Android, the last row of a name counts. */
function rowsOf(files: ParsedFiles, userId: number, table: TableName, needed: string, warn: Warn): Map<string, Row> {
  const path = settingsPath(userId, table);
  const file = files.users.get(userId)?.[table];
  const rows = new Map<string, Row>();
  for (const { name, value = null, packageName } of file?.settings ?? []) {
    if (rows.has(name)) warn(`${path} has the row ${name} twice, and the last one counts`);
    rows.set(name, { name, value, packageName });
  }
  if (file === undefined) warn(`${path} is missing, so the ${needed} of user ${userId} is not known`);
  else if ((rows.get(needed)?.value ?? null) === null) warn(`${path} has no ${needed}`);
  return rows;
}

function loadSsaids(files: ParsedFiles, userId: number, packages: readonly PackageState[], warn: Warn): Row[] {
  const path = settingsPath(userId, 'ssaid');
  const rows = [...rowsOf(files, userId, 'ssaid', USER_KEY, warn).values()];
  if (rows.length === 0) return rows;
  const uids = new Set(
    packages.filter(({ userIds }) => userIds.includes(userId)).map(({ appId }) => uidFor(userId, appId)),
  );
  for (const { name, value } of rows) {
    if (name === USER_KEY) {
      if (value !== null && !isUserKey(value)) warn(`${path} has a ${USER_KEY} that is not 16 or 32 bytes of hex`);
    } else if (!uids.has(uidInRowName(name) ?? Number.NaN)) {
      warn(`${path} has an orphan row, ${name}, which is the uid of no package in user ${userId}`);
    }
  }
  return rows;
}

export function loadSettings(
  files: ParsedFiles,
  userId: number,
  packages: readonly PackageState[],
  apiLevel: number,
  warn: Warn,
): UserSettingsState {
  const { hasSsaid } = settingsRules(apiLevel);
  const hasSsaidFile = files.users.get(userId)?.ssaid !== undefined;
  if (hasSsaidFile && !hasSsaid) warn(`${settingsPath(userId, 'ssaid')} has no effect on API ${apiLevel}`);
  return {
    userId,
    secure: [...rowsOf(files, userId, 'secure', ANDROID_ID, warn).values()],
    ssaid: hasSsaid || hasSsaidFile ? loadSsaids(files, userId, packages, warn) : [],
  };
}
