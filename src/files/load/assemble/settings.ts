import type { PackageState } from '../../../packages/records.js';
import { ANDROID_ID, type Row, type TableName, USER_KEY, type UserSettingsState } from '../../../settings/records.js';
import { settingsRules } from '../../../settings/rules.js';
import { isUserKey } from '../../../settings/ssaid.js';
import type { UserRecord } from '../../../users/records.js';
import type { Inventory, ReportedUser } from '../inventory.js';
import { SsaidRowChecker } from './ssaid-rows.js';

/** For each settings table, the name of the row that is needed to work out a user's ANDROID_IDs. */
const NEEDED_ROW: Readonly<Record<TableName, string>> = { secure: ANDROID_ID, ssaid: USER_KEY };

const UNWRITTEN = `is missing, so that user's ${USER_KEY} is not known. It may be that no app of that user has read its id yet`;
const READ_AND_PULL = 'have an app read its ANDROID_ID, and pull it again';

/**
 * Builds one settings table of a user, and warns about missing or odd rows. If a name repeats, the last row is used, as
 * on Android.
 */
function buildTable(user: ReportedUser, table: TableName, { places, warnings }: Inventory): Row[] {
  const place = places.table(user.id, table);
  if (place === undefined) return [];

  const neededName = NEEDED_ROW[table];
  const reportedRows = user[table];
  if (reportedRows === undefined) {
    // Android does not write the SSAID table until an app reads its ANDROID_ID. So if the user's secure settings are
    // present, the SSAID file may never have existed, and the warning gives different advice.
    const mayBeUnwritten = table === 'ssaid' && user.secure !== undefined && !warnings.has(place);
    if (mayBeUnwritten) warnings.add(place, UNWRITTEN, READ_AND_PULL);
    else warnings.missing(place, `that user's ${neededName} is not known`);
    return [];
  }

  const rows = new Map<string, Row>();
  for (const { name, value = null, packageName } of reportedRows) {
    if (rows.has(name)) warnings.add(`row ${name} of ${place}`, 'occurs twice, and the last one counts');
    const holdsId = table === 'ssaid' ? name !== USER_KEY : name === ANDROID_ID;
    if (holdsId && value?.includes(' ') === true) {
      warnings.add(`row ${name} of ${place}`, 'has a space in its id, as when a terminal has wrapped the line');
    }
    rows.set(name, { name, value, packageName, loaded: true });
  }

  const neededValue = rows.get(neededName)?.value ?? null;
  if (neededValue === null) {
    warnings.add(place, `has no ${neededName}`, READ_AND_PULL);
  } else if (table === 'ssaid' && !isUserKey(neededValue)) {
    warnings.add(place, 'has a key that is not 16 or 32 bytes of hex');
  }
  return [...rows.values()];
}

export function buildSettings(
  inventory: Inventory,
  users: readonly UserRecord[],
  packages: readonly PackageState[],
  apiLevel: number,
): UserSettingsState[] {
  const { places, warnings } = inventory;
  const releaseHasSsaid = settingsRules(apiLevel).hasSsaid;
  const checker = new SsaidRowChecker(users, packages, apiLevel);

  return inventory.users.map((user) => {
    const ssaidPlace = places.table(user.id, 'ssaid') ?? '';
    const sourceHasSsaid = user.ssaid !== undefined;
    if (sourceHasSsaid && !releaseHasSsaid) {
      warnings.add(ssaidPlace, `has no effect on API ${apiLevel}`, 'check apiLevel');
    }

    const secure = buildTable(user, 'secure', inventory);
    const ssaid = releaseHasSsaid || sourceHasSsaid ? buildTable(user, 'ssaid', inventory) : [];
    const settings = { userId: user.id, secure, ssaid };
    checker.warnOfOddRows(settings, ssaidPlace, warnings);
    return settings;
  });
}
