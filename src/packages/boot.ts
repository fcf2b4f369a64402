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

/** Gives the shared user the lowest target SDK among its parsed members, and gives that to them. */
function fixSeinfoTargetSdk(sharedUser: SharedUser, apiLevel: number): void {
  const { members } = sharedUser;
  sharedUser.targetSdks = lowestTargetSdks(members, apiLevel);
  for (const member of members)
    member.seinfoTargetSource = seinfoTargetSourceAfterBoot(member, sharedUser.targetSdks, apiLevel);
}

function withKeyRotation(apk: Apk, rules: PackageRules): Apk {
  const hasRotation = apk.unreadSigning !== null && apk.unreadSigning.pastCertificates.length > 0;
  return hasRotation ? withSignersAsRead(apk, rules) : apk;
}

/**
 * The upgrade to API 28 or later reads the key rotation of each APK (collectCertificatesLI). Kept data has no APK, and keeps
 * its old signer. The oldest key stays the same, and so does the ANDROID_ID.
 */
function readKeyRotations(record: PackageRecord, rules: PackageRules): void {
  if (!hasApk(record)) return;
  record.apk = withKeyRotation(record.apk, rules);
  if (record.factoryApk !== null) record.factoryApk = withKeyRotation(record.factoryApk, rules);
}

export function boot(store: PackageStore, apiLevel: number, voldDecrypt?: string): void {
  // This is read before the restart: in an upgrade, the old release decides whether a kept folder is on record.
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
