// What the records of `dumpsys package` report of their packages and of the release.
import { PREVIEW_SDK } from '../../../core/api-level.js';
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { packageRules } from '../../../packages/rules.js';
import type { Signing } from '../../../packages/signing.js';
import { INVALID_UID } from '../../../uid/ranges.js';
import type { SignerHashes } from '../../dumps/package-lines.js';
import type { DumpRecord, PackageDump } from '../../dumps/package-records.js';
import { fileRules } from '../../rules.js';
import {
  type Clue,
  FACTORY_VERSION_AS_UPDATE,
  type ReportedFactoryVersion,
  type ReportedPackage,
} from '../inventory.js';

/** A package's record, with what the rest of its dump says of it. */
export interface DumpedEntry {
  readonly record: DumpRecord;
  /** The record of the system image's version, if the package is an update. */
  readonly hidden: DumpRecord | undefined;
  /** Whether other packages may have its uid and be missing from the dump. */
  readonly mayLackMembers: boolean;
}

export function platformIn({ packages }: PackageDump): DumpRecord | undefined {
  return packages.find(({ name }) => name === PLATFORM_PACKAGE);
}

/** The package `android` targets the release that it is part of, unless that is a preview. */
export function releaseTargetedBy(platform: DumpRecord | undefined): number | undefined {
  const targetSdk = platform?.targetSdk;
  const isRelease = targetSdk !== undefined && targetSdk > 0 && targetSdk < PREVIEW_SDK;
  return isRelease ? targetSdk : undefined;
}

/** What a dump gives away about its release, for when it neither states it nor has the package `android`. */
export function cluesOf({ packages }: PackageDump): Clue[] {
  const idKey = packages[0]?.idKey;
  const hasDataData = packages.some(({ dataDir }) => dataDir?.startsWith('/data/data/'));
  const fitsIdKey: Clue = (apiLevel) => fileRules(apiLevel).dumpedIdKey === idKey;
  const fitsDataDir: Clue = (apiLevel) => packageRules(apiLevel).userZeroUsesDataData === hasDataData;
  return [fitsIdKey, fitsDataDir];
}

export function entriesOf(dump: PackageDump): DumpedEntry[] {
  const factoryRecordsByName = new Map(dump.hidden.map((record) => [record.name, record]));
  // A dump that lacks `android` is of some packages only.
  const isPartial = platformIn(dump) === undefined;
  return dump.packages.map((record) => ({
    record,
    hidden: factoryRecordsByName.get(record.name),
    mayLackMembers: isPartial && record.sharedUser !== undefined,
  }));
}

/** Two hashes are equal where their certificates are, so for a comparison they can stand in for those. */
export function asSigning(hashes: SignerHashes | undefined): Signing | undefined {
  if (hashes === undefined) return undefined;
  const pastCertificates = hashes.past.map((hash) => ({ certificate: hash, capabilities: 0 }));
  return { certificates: hashes.current, pastCertificates };
}

/** Android often keeps no parsed APK of the hidden version, and its record then says nothing of the manifest. */
function factoryVersionOf(hidden: DumpRecord | undefined): ReportedFactoryVersion | undefined {
  if (hidden === undefined) return undefined;
  if (!hidden.hasCode) return FACTORY_VERSION_AS_UPDATE;
  return { targetSdk: hidden.targetSdk, defaultsToDeviceProtected: hidden.defaultsToDeviceProtected };
}

/** All but the gids and the seinfo, which can depend on other dumps. */
export function reportedPackageOf({ record, hidden }: DumpedEntry): ReportedPackage {
  return {
    packageName: record.name,
    appId: record.appId ?? INVALID_UID,
    system: record.system,
    privileged: record.privileged,
    isStaticLibrary: record.isStaticLibrary,
    dataDir: record.dataDir,
    defaultsToDeviceProtected: record.system && record.defaultsToDeviceProtected,
    volumeUuid: record.volumeUuid,
    isShared: record.sharedUser !== undefined,
    factoryVersion: factoryVersionOf(hidden),
    hasCode: record.hasCode,
    targetSdk: record.targetSdk,
  };
}
