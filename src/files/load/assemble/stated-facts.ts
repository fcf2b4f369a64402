// A source may print a package's data folder and its seinfo. This reads the facts out of those two texts.
import { PLATFORM_PACKAGE } from '../../../core/platform.js';
import { type Storage, storageOfDataDir } from '../../../packages/data-dirs.js';
import type { SharedUserState } from '../../../packages/records.js';
import { parseSeinfo } from '../../../packages/seinfo.js';
import { fileRules } from '../../rules.js';
import { type ReportedPackage, repeatedAppIds } from '../inventory.js';
import type { Warnings } from '../warnings.js';

function storageIn({ packageName, dataDir }: ReportedPackage, warnings: Warnings): Storage | undefined {
  // The package `android` has `/data/system`, which tells nothing.
  if (dataDir === undefined || packageName === PLATFORM_PACKAGE) return undefined;

  const storage = storageOfDataDir(packageName, dataDir);
  if (storage === undefined) {
    const fault = "has a data folder that is not where Android keeps that app's, and dataOwnership gives the usual one";
    warnings.add(packageName, fault, 'take its folder from the source');
  }
  return storage;
}

/** Only a system app can be privileged, or default to the device-protected folder. The lack of such a mark tells nothing. */
function systemOrUnknown(
  entry: ReportedPackage,
  { hasMarkOfSystemApp }: { hasMarkOfSystemApp: boolean },
): boolean | undefined {
  if (entry.system !== undefined) return entry.system;
  return hasMarkOfSystemApp ? true : undefined;
}

function withStorage(entry: ReportedPackage, warnings: Warnings): ReportedPackage {
  const storage = storageIn(entry, warnings);
  if (storage === undefined) return entry;

  const { volumeUuid, defaultsToDeviceProtected } = storage;
  return {
    ...entry,
    volumeUuid: entry.volumeUuid ?? volumeUuid ?? undefined,
    defaultsToDeviceProtected,
    system: systemOrUnknown(entry, { hasMarkOfSystemApp: defaultsToDeviceProtected }),
  };
}

/** For a package whose seinfo speaks of it alone. */
function withOwnSeinfo(entry: ReportedPackage): ReportedPackage {
  const { privileged, targetSdk } = parseSeinfo(entry.seinfo);
  return {
    ...entry,
    privileged: entry.privileged ?? privileged,
    targetSdk: entry.targetSdk ?? targetSdk,
    system: systemOrUnknown(entry, { hasMarkOfSystemApp: privileged === true }),
  };
}

/** The seinfo of a shared uid has `:privapp` if any member is privileged, so only the lack of that tells of one member. */
function withSharedSeinfo(entry: ReportedPackage): ReportedPackage {
  const isNoMemberPrivileged = parseSeinfo(entry.seinfo).privileged === false;
  return isNoMemberPrivileged ? { ...entry, privileged: entry.privileged ?? false } : entry;
}

/** The packages, each filled in with what its data folder and its seinfo state. */
export function withStatedFacts(
  packages: readonly ReportedPackage[],
  apiLevel: number,
  warnings: Warnings,
): ReportedPackage[] {
  const idsWithSharedSeinfo = fileRules(apiLevel).listsTraitsOfUid ? repeatedAppIds(packages) : new Set<number>();
  return packages.map((entry) => {
    const stored = withStorage(entry, warnings);
    return idsWithSharedSeinfo.has(entry.appId) ? withSharedSeinfo(stored) : withOwnSeinfo(stored);
  });
}

/** The target SDK that the seinfo of a uid states, and the lowest that its members have themselves. */
interface UidTargets {
  readonly stated: number;
  readonly lowest: number;
}

function targetsByAppId(packages: readonly ReportedPackage[]): Map<number, UidTargets> {
  const targets = new Map<number, UidTargets>();
  for (const { appId, seinfo, targetSdk } of packages) {
    const stated = parseSeinfo(seinfo).targetSdk;
    if (stated === undefined) continue;
    const own = targetSdk ?? stated;
    const lowest = Math.min(own, targets.get(appId)?.lowest ?? own);
    targets.set(appId, { stated, lowest });
  }
  return targets;
}

/** From API 28 a shared user holds its target until the next boot, so its seinfo can state another than the lowest. */
export function withHeldTargets(
  sharedUsers: Iterable<SharedUserState>,
  packages: readonly ReportedPackage[],
  apiLevel: number,
): SharedUserState[] {
  if (!fileRules(apiLevel).listsTraitsOfUid) return [...sharedUsers];

  const allTargets = targetsByAppId(packages);
  return Array.from(sharedUsers, (sharedUser) => {
    const targets = allTargets.get(sharedUser.appId);
    if (targets === undefined || targets.stated === targets.lowest) return sharedUser;
    return { ...sharedUser, heldTargetSdks: [targets.stated] };
  });
}
