// Migrates a snapshot of format 4 to format 5, and from there to the current format. Formats 1 to 3 are converted to
// format 4 first. The snapshot is validated before it is migrated, so that errors use the field names of format 4.
import { isPlaceholder } from '../../certificates/certificate.js';
import { type Fields, checkBoolean, checkId, checkString } from '../../core/check.js';
import { ensure, ensureNew, list, nullable, oneOf, record } from '../../core/shape.js';
import { checkVolumeUuid } from '../../packages/data-dirs.js';
import { type SharedUserLimit, type SharedUserState, hasBuiltInId } from '../../packages/records.js';
import { packageRules } from '../../packages/rules.js';
import { seinfoTargetSourceAfterBoot, lowestTargetSdks } from '../../packages/seinfo.js';
import { type Signing, checkSigning, reportedSignatures } from '../../packages/signing.js';
import { checkLimit, checkName, checkOwnedId } from '../../packages/stored.js';
import { checkUsers } from '../../users/consistency.js';
import type { DeviceState } from '../state.js';
import { type Apk5, type Package5, SHAPE_5, type State5, toFormat6 } from './format-5.js';

interface Apk4 extends Pick<
  Apk5,
  'signing' | 'permissions' | 'listedGids' | 'targetSdk' | 'defaultsToDeviceProtected'
> {
  readonly sharedUserLimit: SharedUserLimit | null;
  /** False for an APK that was loaded from files or dumps, which do not include its manifest. */
  readonly hasManifest: boolean;
}

type UnchangedFields = 'packageName' | 'appId' | 'shared' | 'system' | 'privileged' | 'volumeUuid' | 'coreApp';

interface Package4 extends Pick<Package5, UnchangedFields> {
  /**
   * The app's seinfo, as in packages.list: `platform:privapp:targetSdkVersion=34`. It may also be only the first part,
   * such as `platform`, which names the signer.
   */
  readonly seinfo: string | null;
  readonly status: 'loaded' | 'skipped' | 'data-only';
  readonly apk: Apk4;
  readonly factoryApk: Apk4 | null;
  /** The users who have the app installed. */
  readonly userIds: readonly number[];
  /**
   * The users who uninstalled the app and kept its data. Up to API 34, this list is for an uninstall that deleted the
   * APK. Android then leaves these users marked `installed=true`.
   */
  readonly keptUserIds: readonly number[];
  /**
   * More users who uninstalled the app and kept its data. This list is used only up to API 34, for an uninstall that
   * left the APK on the device. Android marks these users `installed=false`. They are not in `keptUserIds`.
   */
  readonly unmarkedUserIds: readonly number[];
}

interface SharedUser4 {
  readonly name: string | null;
  readonly appId: number;
  readonly signing: Signing;
  /**
   * The target SDK in the seinfo of this shared user's apps. It is a list of candidates, because a loaded device may
   * not know the value. If it is `null`, the lowest target SDK among those apps applies.
   */
  readonly heldTargetSdks: readonly number[] | null;
}

interface State4 extends Omit<State5, 'packages' | 'sharedUsers' | 'stableIds'> {
  readonly sharedUsers: readonly SharedUser4[];
  readonly packages: readonly Package4[];
}

const checkApk4 = record<Apk4>({
  signing: checkSigning,
  permissions: list(checkString),
  listedGids: list(checkId),
  targetSdk: nullable(checkId),
  sharedUserLimit: nullable(checkLimit),
  hasManifest: checkBoolean,
  defaultsToDeviceProtected: checkBoolean,
});

const { stableIds: _newInFormat5, ...OLDER_FIELDS } = SHAPE_5;

const checkState4 = record<State4>({
  ...OLDER_FIELDS,
  sharedUsers: list(
    record<SharedUser4>({
      name: nullable(checkString),
      appId: checkOwnedId,
      signing: checkSigning,
      heldTargetSdks: nullable(list(checkId)),
    }),
  ),
  packages: list(
    record<Package4>({
      packageName: checkName,
      appId: checkOwnedId,
      shared: checkBoolean,
      system: checkBoolean,
      privileged: nullable(checkBoolean),
      seinfo: nullable(checkString),
      volumeUuid: nullable(checkVolumeUuid),
      coreApp: checkBoolean,
      status: oneOf(['loaded', 'skipped', 'data-only']),
      apk: checkApk4,
      factoryApk: nullable(checkApk4),
      userIds: list(checkId),
      keptUserIds: list(checkId),
      unmarkedUserIds: list(checkId),
    }),
  ),
});

/** Validates the fields of format 4 that the current format does not have. */
function checkOldFields(old: State4): void {
  const { apiLevel, origin, users, sharedUsers, packages } = old;
  // Check the users first. Packages refer to users, so a broken user would otherwise be reported as a broken package.
  checkUsers(old, apiLevel, origin !== 'model');
  for (const [index, { heldTargetSdks }] of sharedUsers.entries()) {
    ensure(heldTargetSdks?.length !== 0, `sharedUsers[${index}].heldTargetSdks`, 'null or at least one', 0);
  }

  const userIds = new Set(users.map(({ id }) => id));
  for (const [index, saved] of packages.entries()) {
    const at = `packages[${index}]`;
    if (saved.userIds.length > 0) {
      ensure(saved.status !== 'data-only', `${at}.status`, 'that of a package which is installed', saved.status);
    }

    const holders = new Set<number>();
    for (const key of ['userIds', 'keptUserIds', 'unmarkedUserIds'] as const) {
      for (const userId of saved[key]) {
        ensure(userIds.has(userId), `${at}.${key}`, 'ids of users', userId);
        ensureNew(holders, userId, `${at}.${key}`);
      }
    }
  }
}

/**
 * Extracts one part of a package's seinfo: the first group that `pattern` captures, or `null` if it does not match. Do
 * not change the patterns below. They describe format 4, which is frozen.
 */
function partOf({ seinfo }: Package4, pattern: RegExp): string | null {
  return pattern.exec(seinfo ?? '')?.[1] ?? null;
}

const SIGNER_TAG = /^([^\s:]+)/;
const SANDBOX_TAG = /:(v2|autoplayapp)\b/;
const PRIVAPP = /:(privapp)/;
const TARGET_SDK = /:targetSdkVersion=(\d{1,9})\b/;
const PARTITION = /:partition=(\w+)/;

function listedPrivilege(saved: Package4): boolean | null {
  if (partOf(saved, PRIVAPP) !== null) return true;
  return partOf(saved, TARGET_SDK) === null ? null : false;
}

/**
 * Returns the target SDK to assume for an APK that states none.
 * - For an app added with `install`, it is the device's API level in the snapshot. The API level at the time of the
 *   install is not available, because format 4 does not store it.
 * - For an app loaded from files or dumps, it is the target SDK in the app's seinfo.
 */
function assumedTargetOf(apk: Apk4, saved: Package4, apiLevel: number): number | null {
  if (apk.targetSdk !== null) return null;
  if (apk.hasManifest) return apiLevel;
  const listed = partOf(saved, TARGET_SDK);
  return listed === null ? null : Number(listed);
}

function migrateApk(apk: Apk4, saved: Package4, apiLevel: number): Apk5 {
  const { signing, permissions, listedGids, targetSdk, defaultsToDeviceProtected, hasManifest } = apk;
  return {
    signing,
    hasMadeUpSigner: hasManifest && reportedSignatures(signing).some(isPlaceholder),
    permissions,
    listedGids,
    targetSdk,
    assumedTargetSdk: assumedTargetOf(apk, saved, apiLevel),
    sharedUserLimit: apk.sharedUserLimit ?? (hasManifest ? 'none' : 'unknown'),
    defaultsToDeviceProtected,
    sandboxTag: partOf(saved, SANDBOX_TAG),
  };
}

/**
 * Converts a package to format 5.
 * An app that was uninstalled with its data kept gets the status `data-only`, as if the device had rebooted since.
 * Before a reboot its code could still be in memory (the status `lingering`), but format 4 does not record that.
 */
function migratePackage(saved: Package4, apiLevel: number): Package5 {
  const { packageName, appId, shared, system, volumeUuid, coreApp, status, userIds, keptUserIds } = saved;
  const { keepsInstalledFlagsWithoutApk, membersShareSeinfo } = packageRules(apiLevel);
  const isSeinfoOwn = !shared || !membersShareSeinfo;
  const privileged = saved.privileged ?? (isSeinfoOwn ? listedPrivilege(saved) : null);
  return {
    packageName,
    appId,
    shared,
    system,
    privileged,
    imagePrivilege: system && privileged === true ? 'own' : 'none',
    signerTag: partOf(saved, SIGNER_TAG),
    partition: partOf(saved, PARTITION),
    volumeUuid,
    coreApp,
    status: status === 'loaded' ? 'active' : status,
    labelledBy: 'itself',
    apk: migrateApk(saved.apk, saved, apiLevel),
    factoryApk: saved.factoryApk === null ? null : migrateApk(saved.factoryApk, saved, apiLevel),
    installedFor: status === 'data-only' && keepsInstalledFlagsWithoutApk ? keptUserIds : userIds,
    dataFor: [...userIds, ...keptUserIds, ...saved.unmarkedUserIds],
  };
}

/** A package in format 4 (`saved`) and in format 5 (`state`). */
interface Migrated {
  readonly saved: Package4;
  state: Package5;
}

/**
 * Whether any member of a shared user is privileged, or `null` if that is unknown. Format 4 states a member's privilege
 * in two places: its seinfo and its `privileged` field. If the seinfo has `privapp`, the member is privileged, whatever
 * the field says.
 */
function privilegeOfMembers(members: readonly Migrated[]): boolean | null {
  const privileges = members.map(({ saved, state }) => {
    const listed = listedPrivilege(saved);
    return listed === true ? true : (state.privileged ?? listed);
  });
  if (privileges.includes(true)) return true;
  return privileges.includes(null) ? null : false;
}

/**
 * Converts a shared user to format 5. It also changes each of `members`, by setting `labelledBy`. That field says
 * whether the target SDK in the member's seinfo is the member's own or the shared user's.
 */
function migrateSharedUser(saved: SharedUser4, members: readonly Migrated[], apiLevel: number): SharedUserState {
  const { name, appId, signing, heldTargetSdks } = saved;
  const states = members.map(({ state }) => state);
  const targetSdks = heldTargetSdks ?? lowestTargetSdks(states, apiLevel);
  for (const member of members) {
    const labelledBy =
      heldTargetSdks === null ? seinfoTargetSourceAfterBoot(member.state, targetSdks, apiLevel) : 'boot';
    member.state = { ...member.state, labelledBy };
  }
  return { name, appId, signing, privileged: hasBuiltInId(saved) || privilegeOfMembers(members), targetSdks };
}

export function fromFormat4(fields: Fields): DeviceState {
  const old = checkState4(fields, 'snapshot');
  checkOldFields(old);

  const { apiLevel } = old;
  const packages = old.packages.map((saved): Migrated => ({ saved, state: migratePackage(saved, apiLevel) }));
  const membersByAppId = new Map(old.sharedUsers.map(({ appId }) => [appId, [] as Migrated[]]));
  for (const migrated of packages) membersByAppId.get(migrated.saved.appId)?.push(migrated);

  const sharedUsers = old.sharedUsers.map((saved) =>
    migrateSharedUser(saved, membersByAppId.get(saved.appId) ?? [], apiLevel),
  );
  return toFormat6({ ...old, sharedUsers, packages: packages.map(({ state }) => state), stableIds: null });
}
