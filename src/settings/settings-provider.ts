// Models the ANDROID_ID part of SettingsProvider.
import { AndroidError } from '../core/android-error.js';
import { placeholderCertificate } from '../certificates/certificate.js';
import type { Origin } from '../core/origin.js';
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { uidFor } from '../uid/arithmetic.js';
import { Draws } from './draws.js';
import { legacyIdOfDraw } from './legacy-android-id.js';
import { refuseMissing, refuseMissingLegacyId } from './missing.js';
import {
  ANDROID_ID,
  type Row,
  type SettingsState,
  type TableName,
  USER_KEY,
  type UserTables,
  settingsPath,
} from './records.js';
import { readsSsaid, settingsRules } from './rules.js';
import { isUserKey, ssaidOf } from './ssaid.js';

/** The app that reads a setting. */
export interface Caller {
  readonly packageName: string;
  readonly sharedUserId: string | undefined;
  readonly appId: number;
  readonly userId: number;
  /** The app's certificates in hex, as in `PackageInfo.signatures`. The list is empty if they are not known. */
  readonly signatures: readonly string[];
}

/**
 * Returns the packages whose SSAID rows survive a boot, for one user. `BootScope` describes which packages those are.
 */
export type PackagesOf = (userId: number) => readonly PresentPackage[];

type PresentPackage = Pick<Caller, 'packageName' | 'appId'>;

type Tables = Record<TableName, Map<string, Row>>;

function rowName(userId: number, appId: number): string {
  return String(uidFor(userId, appId));
}

function byName(rows: readonly Row[]): Map<string, Row> {
  return new Map(rows.map((row) => [row.name, row]));
}

function copyRows(table: ReadonlyMap<string, Row>): Row[] {
  return [...table.values()].map((row) => ({ ...row }));
}

/** Deletes every row of a user's SSAID table except the user key and the rows of `packages`. */
function deleteRowsOfAbsent(userId: number, ssaid: Map<string, Row>, packages: readonly PresentPackage[]): void {
  const present = new Set([USER_KEY]);
  for (const { appId } of packages) present.add(rowName(userId, appId));
  for (const name of ssaid.keys()) {
    if (!present.has(name)) ssaid.delete(name);
  }
}

export class SettingsProvider {
  #apiLevel: number;
  readonly #origin: Origin;
  readonly #draws: Draws;
  readonly #users = new Map<number, Tables>();

  constructor(apiLevel: number, state: SettingsState, origin: Origin) {
    this.#origin = origin;
    this.#apiLevel = apiLevel;
    this.#draws = new Draws(state);
    for (const { userId, secure, ssaid } of state.settings) this.#open(userId, secure, ssaid);
  }

  get tables(): ReadonlyMap<number, UserTables> {
    return this.#users;
  }

  /** Returns the stored value of a row. Unlike `getString`, the result does not depend on the calling app. */
  stored(userId: number, table: TableName, name: string): string | undefined {
    return this.#users.get(userId)?.[table].get(name)?.value ?? undefined;
  }

  /** What the caller reads from `Settings.Secure` or `Settings.System`. */
  getString(table: 'secure' | 'system', name: string, caller: Caller): string | undefined {
    // Android moved ANDROID_ID out of the system table and forwards reads from there, so both tables return it.
    if (name === ANDROID_ID) return this.androidId(caller);
    return table === 'secure' ? this.stored(caller.userId, table, name) : undefined;
  }

  androidId(caller: Caller): string {
    const { userId, appId } = caller;
    if (!readsSsaid(appId, this.#apiLevel)) return this.#requireLegacyId(userId);
    const stored = this.stored(userId, 'ssaid', rowName(userId, appId));
    if (stored !== undefined) return stored;
    return this.#generateSsaid(caller);
  }

  addUser(userId: number): void {
    this.#open(userId, [], []);
  }

  removeUser(userId: number): void {
    this.#users.delete(userId);
    this.#draws.noteRemoval(userId);
  }

  removeUid(userId: number, appId: number): void {
    this.#users.get(userId)?.ssaid.delete(rowName(userId, appId));
  }

  /** Throws if booting into `apiLevel` would need a legacy id that is not known. */
  checkUpgrade(apiLevel: number): void {
    if (!this.#gainsSsaid(apiLevel)) return;
    for (const userId of this.#users.keys()) this.#requireLegacyId(userId);
  }

  boot(apiLevel: number, packagesOf: PackagesOf): void {
    const migrates = this.#gainsSsaid(apiLevel);
    this.#apiLevel = apiLevel;
    for (const [userId, { ssaid }] of this.#users) {
      if (!migrates && ssaid.size === 0) continue;
      const packages = packagesOf(userId);
      if (migrates) this.#migrateLegacyId(userId, ssaid, packages);
      deleteRowsOfAbsent(userId, ssaid, packages);
    }
  }

  /** Deletes all settings, as a factory reset does, and adds the given users again. They get new values. */
  wipe(userIds: readonly number[]): void {
    this.#users.clear();
    this.#draws.noteReset();
    for (const userId of userIds) this.addUser(userId);
  }

  save(): SettingsState {
    const { random, stableIds } = this.#draws.save();
    return {
      random,
      stableIds,
      settings: [...this.#users].map(([userId, { secure, ssaid }]) => ({
        userId,
        secure: copyRows(secure),
        ssaid: copyRows(ssaid),
      })),
    };
  }

  /**
   * Creates a user's tables from the given rows. Like Android, it generates a legacy id if the secure table has none.
   */
  #open(userId: number, secure: readonly Row[], ssaid: readonly Row[]): void {
    this.#users.set(userId, { secure: byName(secure), ssaid: byName(ssaid) });
    if (this.stored(userId, 'secure', ANDROID_ID) !== undefined) return;
    const draw = this.#draws.draw('legacy id', userId);
    if (draw === undefined) return;
    this.#insert(userId, 'secure', { name: ANDROID_ID, value: legacyIdOfDraw(draw), packageName: PLATFORM_PACKAGE });
  }

  #gainsSsaid(apiLevel: number): boolean {
    return !settingsRules(this.#apiLevel).hasSsaid && settingsRules(apiLevel).hasSsaid;
  }

  /**
   * At the upgrade to API 26, stores the legacy id as the SSAID of each existing app, so its ANDROID_ID stays the same.
   */
  #migrateLegacyId(userId: number, ssaid: ReadonlyMap<string, Row>, packages: readonly PresentPackage[]): void {
    for (const { packageName, appId } of packages) {
      const name = rowName(userId, appId);
      if (ssaid.has(name)) continue;
      this.#insert(userId, 'ssaid', { name, value: this.#requireLegacyId(userId), packageName });
    }
  }

  #requireLegacyId(userId: number): string {
    const stored = this.stored(userId, 'secure', ANDROID_ID);
    if (stored !== undefined) return stored;
    refuseMissingLegacyId(userId, this.#origin, this.#apiLevel);
  }

  /** Returns the user key. If the user has none yet, it generates and stores one. */
  #ensureUserKey(userId: number): string {
    const file = settingsPath(userId, 'ssaid');
    const stored = this.stored(userId, 'ssaid', USER_KEY);
    if (stored !== undefined) {
      if (isUserKey(stored)) return stored;
      throw new AndroidError('INVALID_USER_KEY', `the key in ${file} is not 16 or 32 bytes of hex`);
    }

    const draw = this.#draws.draw('user key', userId);
    if (draw === undefined) refuseMissing(`the user key of user ${userId}`, file, this.#origin);
    const value = draw.toUpperCase();
    this.#insert(userId, 'ssaid', { name: USER_KEY, value, packageName: PLATFORM_PACKAGE });
    return value;
  }

  #signatures({ packageName, sharedUserId, signatures }: Caller): readonly string[] {
    if (signatures.length > 0) return signatures;
    if (!this.#draws.hasSeed) refuseMissing(`the certificate of ${packageName}`, 'packages.xml', this.#origin);
    return [placeholderCertificate(sharedUserId ?? packageName)];
  }

  #generateSsaid(caller: Caller): string {
    const { userId, appId, packageName } = caller;
    const userKey = this.#ensureUserKey(userId);
    const value = ssaidOf(userKey, this.#signatures(caller), this.#apiLevel);
    this.#insert(userId, 'ssaid', { name: rowName(userId, appId), value, packageName });
    return value;
  }

  #insert(userId: number, table: TableName, { name, value, packageName }: Omit<Row, 'loaded'>): void {
    this.#users.get(userId)?.[table].set(name, { name, value, packageName, loaded: false });
  }
}
