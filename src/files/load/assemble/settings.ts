import type { PackageState } from '../../../packages/records.js';
import { reportedSignatures } from '../../../packages/signing.js';
import {
  ANDROID_ID,
  type Row,
  type TableName,
  USER_KEY,
  type UserSettingsState,
  uidInRowName,
} from '../../../settings/records.js';
import { scopeAtBoot, settingsRules } from '../../../settings/rules.js';
import { isUserKey, ssaidOf } from '../../../settings/ssaid.js';
import { appIdIn } from '../../../uid/arithmetic.js';
import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import { type UserRecord, profileParentOf } from '../../../users/records.js';
import type { Inventory, ReportedUser } from '../inventory.js';

/** As on Android, the last row of a name counts. */
function rowsOf(user: ReportedUser, table: TableName, { places, warnings }: Inventory): Row[] {
  const place = places.table(user.id, table);
  if (place === undefined) return [];
  const needed = table === 'secure' ? ANDROID_ID : USER_KEY;
  const rows = new Map<string, Row>();
  for (const { name, value = null, packageName } of user[table] ?? []) {
    if (rows.has(name)) warnings.add(`row ${name} of ${place}`, 'occurs twice, and the last one counts');
    rows.set(name, { name, value, packageName, loaded: true });
  }
  const value = rows.get(needed)?.value ?? null;
  if (user[table] === undefined) warnings.missing(place, `that user's ${needed} is not known`);
  else if (value === null)
    warnings.add(place, `has no ${needed}`, 'have an app read its ANDROID_ID, and pull it again');
  else if (table === 'ssaid' && !isUserKey(value)) warnings.add(place, 'has a key that is not 16 or 32 bytes of hex');
  return [...rows.values()];
}

/** Whether an app could have got the value from the user's own legacy id or key. */
type CouldRead = (app: PackageState, value: string | null) => boolean;

function couldReadIn(secure: readonly Row[], ssaid: readonly Row[], apiLevel: number): CouldRead {
  const legacyId = secure.find(({ name }) => name === ANDROID_ID)?.value;
  const key = ssaid.find(({ name }) => name === USER_KEY)?.value ?? '';
  const hasKey = isUserKey(key);
  return ({ apk }, value) =>
    value === legacyId || (hasKey && value === ssaidOf(key, reportedSignatures(apk.signing), apiLevel));
}

/** Returns a function that says what is odd about a row of the SSAID table, if anything is, and the remedy. */
function rowChecker(
  packages: readonly PackageState[],
  scope: ReturnType<typeof scopeAtBoot>,
): (userId: number, row: Row, couldRead: CouldRead) => readonly [fault: string, remedy: string] | undefined {
  const byName = new Map(packages.map((state) => [state.packageName, state]));
  const byAppId = new Map(packages.map((state) => [state.appId, state]));
  return (userId, { name, value, packageName }, couldRead) => {
    if (name === USER_KEY) return undefined;
    const uid = uidInRowName(name);
    const owner = uid === undefined ? undefined : byAppId.get(appIdIn(userId, uid));
    // Until the next boot, Android itself leaves a row behind when a member leaves a shared user, or only data is left.
    const isOfAnyUser =
      scope === 'any' || owner?.shared || owner?.status === 'data-only' || (owner?.system && scope === 'kept');
    const isInUse = owner && (isOfAnyUser || owner.userIds.includes(userId) || owner.keptUserIds.includes(userId));
    if (!isInUse) return ['is an orphan row, for a uid that no package has', 'a reboot deletes it'];
    // A shared user's row names its first caller, which may have been uninstalled since, and even be back with another id.
    const named = byName.get(packageName);
    if (packageName === '' || (named === undefined ? owner.shared : named.appId === owner.appId)) return undefined;
    if (owner.shared && couldRead(owner, value)) return undefined;
    return [
      "names another package than its uid's, as in a file copied from another install",
      'mend it with setSetting',
    ];
  };
}

export function buildSettings(
  inventory: Inventory,
  users: readonly UserRecord[],
  packages: readonly PackageState[],
  apiLevel: number,
): UserSettingsState[] {
  const { places, warnings } = inventory;
  const { hasSsaid } = settingsRules(apiLevel);
  const profiles = users.filter((user) => profileParentOf(user) === SYSTEM_USER_ID);
  const oddityOf = rowChecker(packages, scopeAtBoot(apiLevel, profiles));
  return inventory.users.map((user) => {
    const userId = user.id;
    const place = places.table(userId, 'ssaid') ?? '';
    if (user.ssaid !== undefined && !hasSsaid)
      warnings.add(place, `has no effect on API ${apiLevel}`, 'check apiLevel');
    const secure = rowsOf(user, 'secure', inventory);
    const ssaid = hasSsaid || user.ssaid !== undefined ? rowsOf(user, 'ssaid', inventory) : [];
    const couldRead = couldReadIn(secure, ssaid, apiLevel);
    for (const row of ssaid) {
      const oddity = oddityOf(userId, row, couldRead);
      if (oddity !== undefined) warnings.add(`row ${row.name} of ${place}`, ...oddity);
    }
    return { userId, secure, ssaid };
  });
}
