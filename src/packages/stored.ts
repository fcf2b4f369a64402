// Validates the shape of the packages in a snapshot, and converts them to and from live records. The conversions copy
// field by field, because object spread makes `toJSON` several times slower.
import { type Check, checkBoolean, checkId, checkOneOf, checkString, refuseValue } from '../core/check.js';
import * as shape from '../core/shape.js';
import { APP } from '../uid/ranges.js';
import { checkVolumeUuid } from './data-dirs.js';
import type {
  Apk,
  PackageRecord,
  PackageState,
  PackagesState,
  SharedUser,
  SharedUserLimit,
  SharedUserState,
} from './records.js';
import { checkSigning, copySigning } from './signing.js';

export const checkOwnedId: Check<number> = shape.integer(0, APP.last);

export const checkLimit: Check<SharedUserLimit> = shape.record<SharedUserLimit>({
  sharedUserId: checkString,
  maxSdkVersion: checkId,
});

export function checkLimitOrWord(value: unknown, name: string): Apk['sharedUserLimit'] {
  return typeof value === 'string' ? checkOneOf(value, name, ['none', 'unknown'] as const) : checkLimit(value, name);
}

/** Checks only that a package name is not empty, because a loaded package can have a name that Android would refuse. */
export function checkName(value: unknown, name: string): string {
  const text = checkString(value, name);
  if (text === '') refuseValue(name, 'a package name', text);
  return text;
}

/**
 * Matches the characters that a seinfo tag must not contain. Colons separate the parts of a seinfo, and whitespace
 * separates the columns of packages.list.
 */
const BREAKS_A_SEINFO = /[\s:]/;

export function checkTag(value: unknown, name: string): string {
  const text = checkString(value, name);
  if (BREAKS_A_SEINFO.test(text)) refuseValue(name, 'one word of a seinfo', text);
  return text;
}

const checkApk = shape.record<Apk>({
  signing: checkSigning,
  unreadSigning: shape.nullable(checkSigning),
  hasMadeUpSigner: checkBoolean,
  permissions: shape.list(checkString),
  listedGids: shape.list(checkId),
  targetSdk: shape.nullable(checkId),
  assumedTargetSdk: shape.nullable(checkId),
  sharedUserLimit: checkLimitOrWord,
  defaultsToDeviceProtected: checkBoolean,
  sandboxTag: shape.nullable(checkTag),
});

export const PACKAGES_SHAPE: shape.Shape<PackagesState> = {
  appIdFloor: shape.integer(APP.first, APP.last + 1),
  appIdsOnlyAppend: checkBoolean,
  sharedUsers: shape.list(
    shape.record<SharedUserState>({
      name: shape.nullable(checkString),
      appId: checkOwnedId,
      signing: checkSigning,
      privileged: shape.nullable(checkBoolean),
      targetSdks: shape.list(checkId),
    }),
  ),
  packages: shape.list(
    shape.record<PackageState>({
      packageName: checkName,
      appId: checkOwnedId,
      shared: checkBoolean,
      system: checkBoolean,
      mayBeSystem: checkBoolean,
      inPrivApp: shape.nullable(checkBoolean),
      inheritedPrivilege: shape.oneOf(['none', 'until scan', 'until boot', 'unknown']),
      isStaticLibrary: checkBoolean,
      signerTag: shape.nullable(checkTag),
      partition: shape.nullable(checkTag),
      volumeUuid: shape.nullable(checkVolumeUuid),
      coreApp: checkBoolean,
      status: shape.oneOf(['active', 'skipped', 'lingering', 'data-only']),
      wasLeavingAtUninstall: checkBoolean,
      labelledBy: shape.oneOf(['itself', 'shared user', 'boot']),
      apk: checkApk,
      factoryApk: shape.nullable(checkApk),
      installedFor: shape.list(checkId),
      dataFor: shape.list(checkId),
      hiddenFor: shape.list(checkId),
    }),
  ),
};

function copyApk(apk: Apk): Apk {
  const { sharedUserLimit } = apk;
  return {
    signing: copySigning(apk.signing),
    unreadSigning: apk.unreadSigning === null ? null : copySigning(apk.unreadSigning),
    hasMadeUpSigner: apk.hasMadeUpSigner,
    permissions: [...apk.permissions],
    listedGids: [...apk.listedGids],
    targetSdk: apk.targetSdk,
    assumedTargetSdk: apk.assumedTargetSdk,
    sharedUserLimit: typeof sharedUserLimit === 'string' ? sharedUserLimit : { ...sharedUserLimit },
    defaultsToDeviceProtected: apk.defaultsToDeviceProtected,
    sandboxTag: apk.sandboxTag,
  };
}

export function savePackage(record: PackageRecord): PackageState {
  return {
    packageName: record.packageName,
    appId: record.appId,
    shared: record.sharedUser !== null,
    system: record.system,
    mayBeSystem: record.mayBeSystem,
    inPrivApp: record.inPrivApp,
    inheritedPrivilege: record.inheritedPrivilege,
    isStaticLibrary: record.isStaticLibrary,
    signerTag: record.signerTag,
    partition: record.partition,
    volumeUuid: record.volumeUuid,
    coreApp: record.coreApp,
    status: record.status,
    wasLeavingAtUninstall: record.wasLeavingAtUninstall,
    labelledBy: record.seinfoTargetSource,
    apk: copyApk(record.apk),
    factoryApk: record.factoryApk === null ? null : copyApk(record.factoryApk),
    installedFor: [...record.installedFor],
    dataFor: [...record.dataFor],
    hiddenFor: record.hiddenFor.slice(),
  };
}

export function restorePackage(state: PackageState, sharedUser: SharedUser | null): PackageRecord {
  return {
    packageName: state.packageName,
    appId: state.appId,
    sharedUser,
    system: state.system,
    mayBeSystem: state.mayBeSystem,
    inPrivApp: state.inPrivApp,
    inheritedPrivilege: state.inheritedPrivilege,
    isStaticLibrary: state.isStaticLibrary,
    signerTag: state.signerTag,
    partition: state.partition,
    volumeUuid: state.volumeUuid,
    coreApp: state.coreApp,
    status: state.status,
    wasLeavingAtUninstall: state.wasLeavingAtUninstall,
    seinfoTargetSource: state.labelledBy,
    apk: state.apk,
    factoryApk: state.factoryApk,
    installedFor: new Set(state.installedFor),
    dataFor: new Set(state.dataFor),
    hiddenFor: state.hiddenFor,
  };
}

export function saveSharedUser({ name, appId, signing, privileged, targetSdks }: SharedUser): SharedUserState {
  return { name, appId, signing: copySigning(signing), privileged, targetSdks: [...targetSdks] };
}

export function restoreSharedUser({ name, appId, signing, privileged, targetSdks }: SharedUserState): SharedUser {
  return { name, appId, signing, privileged, targetSdks, members: new Set() };
}
