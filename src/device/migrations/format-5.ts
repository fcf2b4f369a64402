// Migrates a snapshot of format 5 to the current format. Earlier formats are converted to format 5 first. The snapshot
// is validated before it is migrated, so that errors use the field names of format 5.
import { type Fields, checkBoolean, checkId, checkInt32, checkString } from '../../core/check.js';
import { type Shape, ensure, list, nullable, oneOf, record } from '../../core/shape.js';
import { checkVolumeUuid } from '../../packages/data-dirs.js';
import { statedPrivilege } from '../../packages/privilege.js';
import { type Apk, NO_USERS, type PackageState } from '../../packages/records.js';
import { checkSigning, isKnown } from '../../packages/signing.js';
import { checkLimitOrWord, checkName, checkOwnedId, checkTag } from '../../packages/stored.js';
import type { ProcessRecord } from '../../processes/records.js';
import { DEVICE_SHAPE, type DeviceState } from '../state.js';

export type Apk5 = Omit<Apk, 'unreadSigning'>;

type NewInFormat6 =
  'mayBeSystem' | 'inPrivApp' | 'inheritedPrivilege' | 'isStaticLibrary' | 'wasLeavingAtUninstall' | 'hiddenFor';

export interface Package5 extends Omit<PackageState, NewInFormat6 | 'apk' | 'factoryApk'> {
  readonly privileged: boolean | null;
  /**
   * Why a system app's factory version is privileged: `own` if it is in `priv-app`, and `inherited` if it got the
   * privilege from its shared user during this boot.
   */
  readonly imagePrivilege: 'own' | 'inherited' | 'none';
  readonly apk: Apk5;
  readonly factoryApk: Apk5 | null;
}

type Process5 = Omit<ProcessRecord, 'processName'>;

export interface State5 extends Omit<DeviceState, 'packages' | 'processes'> {
  readonly packages: readonly Package5[];
  readonly processes: readonly Process5[];
}

const checkApk5 = record<Apk5>({
  signing: checkSigning,
  hasMadeUpSigner: checkBoolean,
  permissions: list(checkString),
  listedGids: list(checkId),
  targetSdk: nullable(checkId),
  assumedTargetSdk: nullable(checkId),
  sharedUserLimit: checkLimitOrWord,
  defaultsToDeviceProtected: checkBoolean,
  sandboxTag: nullable(checkTag),
});

export const SHAPE_5: Shape<State5> = {
  ...DEVICE_SHAPE,
  packages: list(
    record<Package5>({
      packageName: checkName,
      appId: checkOwnedId,
      shared: checkBoolean,
      system: checkBoolean,
      privileged: nullable(checkBoolean),
      imagePrivilege: oneOf(['own', 'inherited', 'none']),
      signerTag: nullable(checkTag),
      partition: nullable(checkTag),
      volumeUuid: nullable(checkVolumeUuid),
      coreApp: checkBoolean,
      status: oneOf(['active', 'skipped', 'lingering', 'data-only']),
      labelledBy: oneOf(['itself', 'shared user', 'boot']),
      apk: checkApk5,
      factoryApk: nullable(checkApk5),
      installedFor: list(checkId),
      dataFor: list(checkId),
    }),
  ),
  processes: list(
    record<Process5>({
      pid: checkId,
      packageName: checkString,
      userId: checkId,
      uid: checkInt32,
      gids: list(checkInt32),
    }),
  ),
};

const checkState5 = record<State5>(SHAPE_5);

/** Validates `privileged` and `imagePrivilege`, the two fields of format 5 that the current format does not have. */
function checkPrivilege(
  { shared, system, privileged, imagePrivilege, apk }: Package5,
  at: string,
  origin: string,
): void {
  const fitsImage = system || imagePrivilege === 'none';
  ensure(fitsImage, `${at}.imagePrivilege`, '"none" outside the system image', imagePrivilege);
  if (origin !== 'model') return;

  const mayBePrivileged = system || shared || apk.sharedUserLimit !== 'none';
  const isValid = privileged === false || (mayBePrivileged && privileged === true);
  ensure(isValid, `${at}.privileged`, 'false, or true for a system app or one with a shared user', privileged);
}

function migratePrivilege({
  system,
  privileged,
  imagePrivilege,
}: Package5): Pick<PackageState, 'inPrivApp' | 'inheritedPrivilege'> {
  if (imagePrivilege === 'own') return { inPrivApp: true, inheritedPrivilege: 'none' };
  if (imagePrivilege === 'inherited') return { inPrivApp: false, inheritedPrivilege: 'until boot' };
  if (privileged === true) return { inPrivApp: false, inheritedPrivilege: 'until scan' };
  return statedPrivilege(system, privileged);
}

/**
 * Infers `mayBeSystem`, which format 5 does not store. It is true if the loaded files or dumps did not say whether the
 * package is a system app. There are two such cases:
 * - The package came from `pm list packages`. Its privilege is then unknown.
 * - The package came from system files without `packages.xml`. It then has no certificates.
 */
function mayBeSystem({ system, privileged, apk }: Package5, origin: string): boolean {
  if (system || apk.sharedUserLimit !== 'unknown') return false;
  return privileged === null || (origin === 'files' && !isKnown(apk.signing));
}

/**
 * Converts a package to format 6. Four fields that format 5 lacks get an empty value: `hiddenFor`, `isStaticLibrary`,
 * `unreadSigning` and `wasLeavingAtUninstall`. With those values, the device behaves as it did when it was saved.
 */
function migratePackage(saved: Package5, origin: string): PackageState {
  const { privileged: _privileged, imagePrivilege: _imagePrivilege, apk, factoryApk, ...unchanged } = saved;
  return {
    ...unchanged,
    ...migratePrivilege(saved),
    mayBeSystem: mayBeSystem(saved, origin),
    isStaticLibrary: false,
    wasLeavingAtUninstall: false,
    apk: { ...apk, unreadSigning: null },
    factoryApk: factoryApk === null ? null : { ...factoryApk, unreadSigning: null },
    hiddenFor: NO_USERS,
  };
}

export function toFormat6(old: State5): DeviceState {
  for (const [index, saved] of old.packages.entries()) checkPrivilege(saved, `packages[${index}]`, old.origin);
  return {
    ...old,
    packages: old.packages.map((saved) => migratePackage(saved, old.origin)),
    processes: old.processes.map((process) => ({ ...process, processName: process.packageName })),
  };
}

export function fromFormat5(fields: Fields): DeviceState {
  return toFormat6(checkState5(fields, 'snapshot'));
}
