// Derives facts about a package from its data folder and its seinfo, such as its volume, privilege and target SDK. For
// example, a seinfo with `:targetSdkVersion=34` gives the target SDK 34.
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { type Storage, storageOfDataDir } from '../../../packages/data-dirs.js';
import { type PackageRules, packageRules } from '../../../packages/rules.js';
import type { Seinfo } from '../../system/seinfo.js';
import { type ReportedPackage, repeatedAppIds } from '../inventory.js';
import type { Warnings } from '../warnings.js';
import type { Owners } from './owners.js';

function storageIn({ packageName, dataDir }: ReportedPackage, warnings: Warnings): Storage | undefined {
  // The data folder of the package `android` is always `/data/system`, so no facts can be derived from it.
  if (dataDir === undefined || packageName === PLATFORM_PACKAGE) return undefined;

  const storage = storageOfDataDir(packageName, dataDir);
  if (storage === undefined) {
    const fault = "has a data folder that is not where Android keeps that app's, and dataOwnership gives the usual one";
    warnings.add(packageName, fault, 'take its folder from the source');
  }
  return storage;
}

/**
 * Returns `entry.system` if it is set. Otherwise returns true if the package has something that only system apps have,
 * such as `:partition=system` in its seinfo, and `undefined` if not.
 */
function systemOrUnknown(
  entry: ReportedPackage,
  { hasSignOfSystemApp }: { hasSignOfSystemApp: boolean },
): boolean | undefined {
  if (entry.system !== undefined) return entry.system;
  return hasSignOfSystemApp ? true : undefined;
}

function withStorage(entry: ReportedPackage, warnings: Warnings): ReportedPackage {
  const storage = storageIn(entry, warnings);
  if (storage === undefined) return entry;

  const { volumeUuid, defaultsToDeviceProtected } = storage;
  return {
    ...entry,
    volumeUuid: entry.volumeUuid ?? volumeUuid ?? undefined,
    defaultsToDeviceProtected,
    system: systemOrUnknown(entry, { hasSignOfSystemApp: defaultsToDeviceProtected }),
  };
}

export function warnOfOtherSeinfo(subject: string, warnings: Warnings): void {
  warnings.add(
    subject,
    'has another privilege or target SDK in packages.list than in packages.xml, so packages.xml is used',
  );
}

function differ<T>(a: T | undefined, b: T | undefined): boolean {
  return a !== undefined && b !== undefined && a !== b;
}

function contradicts(entry: ReportedPackage, seinfo: Seinfo, rules: PackageRules): boolean {
  const listedTarget = entry.targetSdk === undefined ? undefined : Math.min(entry.targetSdk, rules.highestOwnTarget);
  return differ(entry.privileged, seinfo.privileged) || differ(listedTarget, seinfo.targetSdk);
}

/**
 * Fills in a package's unknown facts from its seinfo. Use it only if the seinfo describes this package alone. For a
 * shared user with several members, see `withSharedSeinfo`.
 */
function withOwnSeinfo(entry: ReportedPackage, { privileged, targetSdk, partition }: Seinfo): ReportedPackage {
  return {
    ...entry,
    privileged: entry.privileged ?? privileged,
    targetSdk: entry.targetSdk ?? targetSdk,
    system: systemOrUnknown(entry, { hasSignOfSystemApp: privileged === true || partition !== undefined }),
  };
}

/**
 * Fills in a package's unknown facts from its seinfo, for a member of a shared user. The seinfo has `:privapp` if any
 * member is privileged, so that tag says nothing about this member. Without the tag, this member is unprivileged.
 */
function withSharedSeinfo(entry: ReportedPackage, { privileged, partition }: Seinfo): ReportedPackage {
  const privilegeOfMember = privileged === false ? false : undefined;
  return {
    ...entry,
    privileged: entry.privileged ?? privilegeOfMember,
    system: systemOrUnknown(entry, { hasSignOfSystemApp: partition !== undefined }),
  };
}

/**
 * Returns the packages, with unknown facts filled in from each package's data folder and seinfo. The only known fact
 * that can be overwritten is `defaultsToDeviceProtected`. For example, a data folder under `/data/user_de` sets it to
 * true.
 */
export function withStatedFacts(
  { packages, sharedUsers }: Owners,
  apiLevel: number,
  warnings: Warnings,
): ReportedPackage[] {
  const rules = packageRules(apiLevel);
  const idsOfSeveral = rules.membersShareSeinfo ? repeatedAppIds(packages) : new Set<number>();
  return packages.map((reported) => {
    const entry = withStorage(reported, warnings);
    const { packageName, appId, seinfo } = entry;
    if (seinfo === undefined) return entry;
    if (idsOfSeveral.has(appId)) return withSharedSeinfo(entry, seinfo);

    const mayBeOfSharedUser = rules.membersShareSeinfo && sharedUsers.has(appId);
    if (!mayBeOfSharedUser && contradicts(entry, seinfo, rules)) warnOfOtherSeinfo(packageName, warnings);
    return withOwnSeinfo(entry, seinfo);
  });
}
