// What a boot does to the packages.
import { deleteFoldersOfUninstalledUsers } from './kept-data.js';
import type { PackageStore } from './package-store.js';
import { forgetPrivilegeOfFactoryVersion } from './privilege.js';
import {
  type Apk,
  type PackageRecord,
  type SharedUser,
  hasApk,
  runsFactoryVersion,
  withSignersAsRead,
} from './records.js';
import type { PackageRules } from './rules.js';
import { scan } from './scan.js';
import { seinfoTargetSourceAfterBoot, lowestTargetSdks } from './seinfo.js';

/**
 * Sets the shared user's target SDK to the lowest of its members' target SDKs. Only members whose code is in memory count.
 * Then records which target SDK goes into each member's seinfo: the shared user's, or the member's own.
 */
function fixSeinfoTargetSdk(sharedUser: SharedUser, apiLevel: number): void {
  const { members } = sharedUser;
  sharedUser.targetSdks = lowestTargetSdks(members, apiLevel);
  for (const member of members) {
    member.seinfoTargetSource = seinfoTargetSourceAfterBoot(member, sharedUser.targetSdks, apiLevel);
  }
}

function withKeyRotation(apk: Apk, rules: PackageRules): Apk {
  const hasRotation = apk.unreadSigning !== null && apk.unreadSigning.pastCertificates.length > 0;
  return hasRotation ? withSignersAsRead(apk, rules) : apk;
}

/**
 * Applies a key rotation that Android ignored before API 28. If an app was rotated from key A to key B, its recorded
 * signer changes from A to B. Android's `collectCertificatesLI` does this in the upgrade to API 28 or later.
 *
 * The ANDROID_ID does not change, because it is computed from the oldest key, A. A package with only kept data has no
 * APK to read, so its signer stays A.
 */
function readKeyRotations(record: PackageRecord, rules: PackageRules): void {
  if (!hasApk(record)) return;
  record.apk = withKeyRotation(record.apk, rules);
  if (record.factoryApk !== null) record.factoryApk = withKeyRotation(record.factoryApk, rules);
}

export function boot(store: PackageStore, apiLevel: number, voldDecrypt?: string): void {
  // When one user runs `pm uninstall -k`, that user's data folder survives a boot only if Android made a record of it,
  // as it does from API 35. In an upgrade, the uninstall ran on the old release. So read the old release's rule here,
  // before `restart` switches to the new API level.
  const keepsFolders = store.rules.dataFolderOfUninstalledUser === 'kept';
  const hadKeyRotation = store.rules.hasKeyRotation;
  store.restart(apiLevel);
  const gainsKeyRotation = store.rules.hasKeyRotation && !hadKeyRotation;
  const isCoreOnly = voldDecrypt !== undefined && store.rules.coreOnlyTriggers.includes(voldDecrypt);

  const onImage: PackageRecord[] = [];
  const inData: PackageRecord[] = [];
  for (const record of store.all()) {
    if (!keepsFolders) deleteFoldersOfUninstalledUsers(record);
    if (gainsKeyRotation) readKeyRotations(record, store.rules);
    forgetPrivilegeOfFactoryVersion(record);
    record.wasLeavingAtUninstall = false;
    const isCore = record.system && record.coreApp;
    if (!hasApk(record)) store.setStatus(record, 'data-only');
    else if (isCoreOnly && !isCore) store.setStatus(record, 'skipped');
    else if (runsFactoryVersion(record)) onImage.push(record);
    else inData.push(record);
  }

  for (const record of onImage) scan(store, record);
  for (const record of inData) scan(store, record);
  for (const sharedUser of store.sharedUsers()) fixSeinfoTargetSdk(sharedUser, apiLevel);
}
