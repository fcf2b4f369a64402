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
import type { Inventory, ReportedUser, Warn } from '../inventory.js';

/** As on Android, the last row of a name counts. */
function rowsOf(user: ReportedUser, table: TableName, place: string | undefined, warn: Warn): Row[] {
  if (place === undefined) return [];
  const needed = table === 'secure' ? ANDROID_ID : USER_KEY;
  const rows = new Map<string, Row>();
  for (const { name, value = null, packageName } of user[table] ?? []) {
    if (rows.has(name)) warn(`${place} has the row ${name} twice, and the last one counts`);
    rows.set(name, { name, value, packageName, loaded: true });
  }
  const value = rows.get(needed)?.value ?? null;
  if (user[table] === undefined) warn(`${place} is missing, so the ${needed} of user ${user.id} is not known`);
  else if (value === null) warn(`${place} has no ${needed}`);
  else if (table === 'ssaid' && !isUserKey(value)) warn(`${place} has a ${USER_KEY} that is not 16 or 32 bytes of hex`);
  return [...rows.values()];
}

/** What the check of a row needs of its user. */
interface RowContext {
  readonly userId: number;
  /** Whether an app could have got the value from this user's own key or legacy id. */
  couldRead(app: PackageState, value: string | null): boolean;
}

function contextOf({ userId, secure, ssaid }: UserSettingsState, apiLevel: number): RowContext {
  const legacyId = secure.find(({ name }) => name === ANDROID_ID)?.value;
  const key = ssaid.find(({ name }) => name === USER_KEY)?.value ?? '';
  const hasKey = isUserKey(key);
  return {
    userId,
    couldRead: ({ apk }, value) =>
      value === legacyId || (hasKey && value === ssaidOf(key, reportedSignatures(apk.signing), apiLevel)),
  };
}

/** Returns a function that says what is odd about a row of the SSAID table, if anything is. */
function rowChecker(
  packages: readonly PackageState[],
  keepsAllRows: boolean,
): (user: RowContext, row: Row) => string | undefined {
  const byName = new Map(packages.map((state) => [state.packageName, state]));
  const byAppId = new Map(packages.map((state) => [state.appId, state]));
  return ({ userId, couldRead }, { name, value, packageName }) => {
    if (name === USER_KEY) return undefined;
    const uid = uidInRowName(name);
    const owner = uid === undefined ? undefined : byAppId.get(appIdIn(userId, uid));
    // Until the next boot, Android itself leaves a row behind when a member leaves a shared user, or only data is left.
    const isInUse =
      owner !== undefined &&
      (keepsAllRows ||
        owner.shared ||
        owner.status === 'data-only' ||
        owner.userIds.includes(userId) ||
        owner.keptUserIds.includes(userId));
    if (!isInUse) return `an orphan row, ${name}, which is the uid of no package in user ${userId}`;
    // A shared user's row names its first caller, which may have been uninstalled since, and even be back with another id.
    const named = byName.get(packageName);
    if (packageName === '' || (named === undefined ? owner.shared : named.appId === owner.appId)) return undefined;
    if (owner.shared && couldRead(owner, value)) return undefined;
    return `a row ${name} for ${packageName}, but that uid belongs to ${owner.packageName}; the file was probably copied from another install`;
  };
}

export function buildSettings(
  inventory: Inventory,
  users: readonly UserRecord[],
  packages: readonly PackageState[],
  apiLevel: number,
  warn: Warn,
): UserSettingsState[] {
  const { hasSsaid } = settingsRules(apiLevel);
  const hasProfile = users.some((user) => profileParentOf(user) === SYSTEM_USER_ID);
  const oddityOf = rowChecker(packages, scopeAtBoot(apiLevel, hasProfile) === 'any');
  return inventory.users.map((user) => {
    const userId = user.id;
    const place = inventory.places.table(userId, 'ssaid');
    if (user.ssaid !== undefined && !hasSsaid) warn(`${place} has no effect on API ${apiLevel}`);
    const secure = rowsOf(user, 'secure', inventory.places.table(userId, 'secure'), warn);
    const ssaid = hasSsaid || user.ssaid !== undefined ? rowsOf(user, 'ssaid', place, warn) : [];
    const context = contextOf({ userId, secure, ssaid }, apiLevel);
    for (const row of ssaid) {
      const oddity = oddityOf(context, row);
      if (oddity !== undefined) warn(`${place} has ${oddity}`);
    }
    return { userId, secure, ssaid };
  });
}
