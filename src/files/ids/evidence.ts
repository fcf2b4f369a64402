// What a device really knows about its ANDROID_IDs. On a loaded device that leaves out whatever the model made up.
import type { DeviceView } from '../../device/view.js';
import { reportedSignatures } from '../../packages/signing.js';
import { ANDROID_ID, type Row, USER_KEY, type UserTables } from '../../settings/records.js';
import { isUserKey, ssaidOf } from '../../settings/ssaid.js';

/** For each app id, the signers that could have made its row, by package. */
type Signers = ReadonlyMap<number, ReadonlyMap<string, readonly string[]>>;

function signersOf({ packages, isLoaded }: DeviceView): Signers {
  const signers = new Map<number, Map<string, readonly string[]>>();
  for (const { packageName, appId, apk } of packages()) {
    const signatures = reportedSignatures(apk.signing);
    const isMadeUp = isLoaded && apk.hasMadeUpSigner;
    if (signatures.length === 0 || isMadeUp) continue;

    const members = signers.get(appId) ?? new Map<string, readonly string[]>();
    members.set(packageName, signatures);
    signers.set(appId, members);
  }
  return signers;
}

/** What is known about the ANDROID_IDs of one user. */
export class UserEvidence {
  readonly userId: number;
  readonly ssaid: UserTables['ssaid'];
  readonly legacyId: string | undefined;
  readonly #view: DeviceView;
  readonly #signers: Signers;
  /** Absent unless the user has a key that is both real and valid. */
  readonly #key: string | undefined;

  constructor(userId: number, { secure, ssaid }: UserTables, view: DeviceView, signers: Signers) {
    this.#view = view;
    this.#signers = signers;
    this.userId = userId;
    this.ssaid = ssaid;
    this.legacyId = this.#realValueOf(secure.get(ANDROID_ID));

    const key = this.#realValueOf(ssaid.get(USER_KEY));
    this.#key = key !== undefined && isUserKey(key) ? key : undefined;
  }

  /** On a loaded device, only the rows that came from its source are real. On any other, all are. */
  isReal(row: Row): boolean {
    return row.loaded || !this.#view.isLoaded;
  }

  /** The SSAID that a package gets, if the key and its certificate are known. */
  compute(appId: number, packageName: string): string | undefined {
    const signatures = this.#signers.get(appId)?.get(packageName);
    if (this.#key === undefined || signatures === undefined) return undefined;
    return ssaidOf(this.#key, signatures, this.#view.apiLevel);
  }

  /**
   * What a row should hold. The row of a shared user has the SSAID of its first caller, which it names. If that package
   * has gone, any member's SSAID may explain the row, and if none does, the first member's is expected.
   */
  expectedValue(appId: number, row: Row): string | undefined {
    const members = this.#signers.get(appId);
    if (members === undefined) return undefined;
    if (members.has(row.packageName)) return this.compute(appId, row.packageName);

    const values = [...members.keys()].map((member) => this.compute(appId, member));
    return values.find((value) => value === row.value) ?? values[0];
  }

  #realValueOf(row: Row | undefined): string | undefined {
    if (row === undefined || !this.isReal(row)) return undefined;
    return row.value ?? undefined;
  }
}

export function evidenceOf(view: DeviceView): UserEvidence[] {
  const signers = signersOf(view);
  return Array.from(view.settings, ([userId, tables]) => new UserEvidence(userId, tables, view, signers));
}
