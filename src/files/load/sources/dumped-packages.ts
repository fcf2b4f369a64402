// Converts the parsed records of `dumpsys package` into the package entries from which a device is built. Also works
// out which API levels a dump could be from.
import { PREVIEW_SDK } from '../../../core/api-level.js';
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { packageRules } from '../../../packages/rules.js';
import type { Signing } from '../../../packages/signing.js';
import { INVALID_UID } from '../../../uid/ranges.js';
import type { SignerHashes } from '../../dumps/package-lines.js';
import type { DumpRecord, PackageDump } from '../../dumps/package-records.js';
import { fileRules } from '../../rules.js';
import { type Clue, UNKNOWN_FACTORY_VERSION, type ReportedFactoryVersion, type ReportedPackage } from '../inventory.js';

/** The record of a package in `dumpsys package`, with related facts from the rest of the same dump. */
export interface DumpedEntry {
  readonly record: DumpRecord;
  /** The record of the factory version, if the package is an updated system app. */
  readonly hidden: DumpRecord | undefined;
  /** True if the package is in a shared user and the dump is partial. Other members may then be missing from it. */
  readonly mayLackMembers: boolean;
}

export function platformIn({ packages }: PackageDump): DumpRecord | undefined {
  return packages.find(({ name }) => name === PLATFORM_PACKAGE);
}

/**
 * Returns the device's API level, taken from the target SDK of the package `android`. The two are equal except on a
 * preview build, for which this returns `undefined`.
 */
export function releaseTargetedBy(platform: DumpRecord | undefined): number | undefined {
  const targetSdk = platform?.targetSdk;
  const isRelease = targetSdk !== undefined && targetSdk > 0 && targetSdk < PREVIEW_SDK;
  return isRelease ? targetSdk : undefined;
}

/**
 * Returns tests of whether the dump could be from a given API level. They are needed only if the dump neither states
 * its API level nor has the package `android`.
 */
export function cluesOf({ packages }: PackageDump): Clue[] {
  const idKey = packages[0]?.idKey;
  const hasDataData = packages.some(({ dataDir }) => dataDir?.startsWith('/data/data/'));
  const fitsIdKey: Clue = (apiLevel) => fileRules(apiLevel).dumpedIdKey === idKey;
  const fitsDataDir: Clue = (apiLevel) => packageRules(apiLevel).userZeroUsesDataData === hasDataData;
  return [fitsIdKey, fitsDataDir];
}

export function entriesOf(dump: PackageDump): DumpedEntry[] {
  const factoryRecordsByName = new Map(dump.hidden.map((record) => [record.name, record]));
  // A complete dump always has the package `android`, so a dump without that package is partial.
  const isPartial = platformIn(dump) === undefined;
  return dump.packages.map((record) => ({
    record,
    hidden: factoryRecordsByName.get(record.name),
    mayLackMembers: isPartial && record.sharedUser !== undefined,
  }));
}

/**
 * A dump prints a hash of each certificate, and not the certificate itself. This puts those hashes in a `Signing`. Use
 * the result only to compare signers, which works because equal certificates have equal hashes.
 */
export function asSigning(hashes: SignerHashes | undefined): Signing | undefined {
  if (hashes === undefined) return undefined;
  const pastCertificates = hashes.past.map((hash) => ({ certificate: hash, capabilities: 0 }));
  return { certificates: hashes.current, pastCertificates };
}

/**
 * Returns what the dump states about the factory version of an updated system app. Often Android has no parsed APK for
 * that version. The dump then lacks the values from its manifest, such as the target SDK.
 */
function factoryVersionOf(hidden: DumpRecord | undefined): ReportedFactoryVersion | undefined {
  if (hidden === undefined) return undefined;
  if (!hidden.hasCode) return UNKNOWN_FACTORY_VERSION;
  return { targetSdk: hidden.targetSdk, defaultsToDeviceProtected: hidden.defaultsToDeviceProtected };
}

/**
 * Converts a package's record in a dump to the form that the loaders share. The gids and seinfo are added later,
 * because they can depend on other dumps.
 */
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
