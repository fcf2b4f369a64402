// Checks the rows of a user's SSAID table against the packages of the device.
import type { BootScope } from '../../../core/vocabulary.js';
import type { PackageState } from '../../../packages/records.js';
import { reportedSignatures } from '../../../packages/signing.js';
import { ANDROID_ID, type Row, USER_KEY, type UserSettingsState, uidInRowName } from '../../../settings/records.js';
import { scopeAtBoot } from '../../../settings/rules.js';
import { isUserKey, ssaidOf } from '../../../settings/ssaid.js';
import { appIdIn } from '../../../uid/arithmetic.js';
import { SYSTEM_USER_ID } from '../../../uid/ranges.js';
import { type UserRecord, profileParentOf } from '../../../users/records.js';
import type { Warnings } from '../warnings.js';

/** The values from which the apps of one user get their SSAIDs. */
interface UserSecrets {
  readonly legacyId: string | null | undefined;
  /** The user key. It is `undefined` if the SSAID table has no valid key. */
  readonly key: string | undefined;
}

function secretsOf({ secure, ssaid }: UserSettingsState): UserSecrets {
  const legacyId = secure.find(({ name }) => name === ANDROID_ID)?.value;
  const key = ssaid.find(({ name }) => name === USER_KEY)?.value ?? '';
  return { legacyId, key: isUserKey(key) ? key : undefined };
}

export class SsaidRowChecker {
  readonly #apiLevel: number;
  /**
   * Which packages keep their SSAID rows when the device boots, such as only the installed ones ('installed') or all of
   * them ('any'). Android deletes the other rows.
   */
  readonly #scopeAtBoot: BootScope;
  readonly #packagesByName: ReadonlyMap<string, PackageState>;
  readonly #packagesByAppId: ReadonlyMap<number, PackageState>;

  constructor(users: readonly UserRecord[], packages: readonly PackageState[], apiLevel: number) {
    const hasProfile = users.some((user) => profileParentOf(user) === SYSTEM_USER_ID);
    this.#apiLevel = apiLevel;
    this.#scopeAtBoot = scopeAtBoot(apiLevel, { hasProfile });
    this.#packagesByName = new Map(packages.map((state) => [state.packageName, state]));
    this.#packagesByAppId = new Map(packages.map((state) => [state.appId, state]));
  }

  /**
   * Warns about each SSAID row whose uid matches none of this user's packages, and about each row with the wrong
   * package name. `place` is what the warnings call the table, such as `users/0/settings_ssaid.xml`.
   */
  warnOfOddRows(settings: UserSettingsState, place: string, warnings: Warnings): void {
    const { userId, ssaid } = settings;
    const secrets = secretsOf(settings);
    for (const row of ssaid) {
      if (row.name === USER_KEY) continue;

      const owner = this.#ownerOf(row, userId);
      if (owner === undefined || !this.#mayHaveRow(owner, userId)) {
        const fault = 'is an orphan row, for a uid that no package has';
        warnings.add(`row ${row.name} of ${place}`, fault, 'a reboot deletes it');
      } else if (!this.#fitsOwner(row, owner, secrets)) {
        const fault = "names another package than its uid's, as in a file copied from another install";
        warnings.add(`row ${row.name} of ${place}`, fault, 'mend it with setSetting');
      }
    }
  }

  /** Returns a package that runs as the row's uid. The name of an SSAID row is that uid. */
  #ownerOf(row: Row, userId: number): PackageState | undefined {
    const uid = uidInRowName(row.name);
    if (uid === undefined) return undefined;
    return this.#packagesByAppId.get(appIdIn(userId, uid));
  }

  /** Whether a healthy device could have a row for this package in this user's table. */
  #mayHaveRow(owner: PackageState, userId: number): boolean {
    // Always accept a row for a shared user or for an app with only kept data. Android itself leaves such a row in
    // place until the next boot, after an app leaves the shared user or is uninstalled with its data kept.
    if (owner.shared || owner.status === 'data-only') return true;
    if (this.#scopeAtBoot === 'any') return true;
    if (this.#scopeAtBoot === 'kept' && owner.system) return true;
    return owner.dataFor.includes(userId);
  }

  /** Whether the row's package name is consistent with `owner`, a package that runs as the row's uid. */
  #fitsOwner({ packageName, value }: Row, owner: PackageState, secrets: UserSecrets): boolean {
    if (packageName === '') return true;

    const named = this.#packagesByName.get(packageName);
    if (named?.appId === owner.appId) return true;
    if (!owner.shared) return false;

    // A shared user has one row, which names the first app that read the ANDROID_ID. That app may no longer be a
    // member. Accept the row in two cases:
    // - The app has since been uninstalled.
    // - The app was reinstalled with another app id, but the row's value is one that `owner` could have read.
    return named === undefined || this.#couldHaveRead(owner, value, secrets);
  }

  /** Whether `value` could be this package's ANDROID_ID. It must be the user's legacy id or the package's SSAID. */
  #couldHaveRead({ apk }: PackageState, value: string | null, { legacyId, key }: UserSecrets): boolean {
    if (value === legacyId) return true;
    if (key === undefined) return false;
    return value === ssaidOf(key, reportedSignatures(apk.signing), this.#apiLevel);
  }
}
