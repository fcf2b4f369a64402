// Reads `dumpsys package`, by the three steps in package-lines.ts, package-records.ts and package-checks.ts.
import { show } from '../../core/check.js';
import { INVALID_UID } from '../../uid/ranges.js';
import type { Input } from '../input/input.js';
import { onlyContent, refuseEmpty, splitLines } from '../input/lines.js';
import { dumpText } from './dump-lines.js';
import { checkPackageDump, packagesLackingState } from './package-checks.js';
import { recognisePackageLines } from './package-lines.js';
import { type DumpRecord, type PackageDump, assemblePackageDump } from './package-records.js';

/** A package in the output of `dumpsys package`. */
export interface DumpedPackage {
  readonly packageName: string;
  /** The app id, or -1 for an APEX (a system module) or an SDK library, which have no app id. */
  readonly appId: number;
  /** The name of the package's shared user, if it has one. */
  readonly sharedUserId?: string;
  readonly system: boolean;
  /** Whether the package is a privileged app. Absent if the dump does not show the package's flags. */
  readonly privileged?: boolean;
  readonly targetSdk?: number;
  /**
   * The gids that the package's permissions grant. If the package has a shared user, these are the shared user's gids,
   * read from the `Shared users:` section. Without that section, only the gids in the package's own record are known,
   * and for such a package there are usually none.
   */
  readonly gids: readonly number[];
  /**
   * The `installed` flag for each user, as the dump shows it. Up to API 34, a package still shows as installed after
   * its APK is gone (see `dataOnly`). The list is empty before API 16.
   */
  readonly users: readonly { readonly userId: number; readonly installed: boolean }[];
  /** Present if the APK is gone: the app was archived, or uninstalled with its data kept. */
  readonly dataOnly?: true;
}

/** The identity-related content of `dumpsys package`. */
export interface DumpsysPackage {
  /** The device's API level. From API 21, the full output of `dumpsys package` includes it. */
  readonly apiLevel?: number;
  readonly sharedUsers: readonly { readonly name: string; readonly appId: number }[];
  readonly packages: readonly DumpedPackage[];
}

const FORM = 'the output of dumpsys package, with its "Packages:" section';

/** Throws for text that is not a package dump at all. The error quotes the first line of the text. */
function refuseOtherText(text: string): never {
  const [first] = onlyContent(splitLines(text));
  if (first === undefined) refuseEmpty(FORM);
  return first.failExpecting(FORM);
}

export function readPackageDump(text: string): PackageDump {
  const dump = assemblePackageDump(recognisePackageLines(text));
  if (dump.packages.length === 0 && dump.unknownPackage !== undefined) {
    const { name, line } = dump.unknownPackage;
    line.refuse(`the app ${show(name)} is not installed on that device, so dumpsys printed ${show(line.text)}`);
  }

  const looksLikeDump = dump.packages.length > 0 || dump.isOfAllPackages;
  if (dump.lastKnownLine === undefined || !looksLikeDump) refuseOtherText(text);
  checkPackageDump(dump, dump.lastKnownLine);
  return dump;
}

/**
 * Returns all the shared users in the dump. They come from the `Shared users:` section, and from the `sharedUser=` line
 * of each package. Both are needed, because `dumpsys package packages` does not print that section.
 */
export function sharedUsersIn(dump: PackageDump): DumpsysPackage['sharedUsers'] {
  const appIds = new Map<string, number>();
  for (const { name, appId = INVALID_UID } of dump.sharedUsers) appIds.set(name, appId);
  for (const { sharedUser } of dump.packages) {
    if (sharedUser !== undefined) appIds.set(sharedUser.name, sharedUser.appId);
  }
  return Array.from(appIds, ([name, appId]) => ({ name, appId }));
}

/** Returns the gids of each shared user in the `Shared users:` section, keyed by the shared user's name. */
export function sharedGidsIn(dump: PackageDump): Map<string, readonly number[]> {
  return new Map(dump.sharedUsers.map(({ name, gids }) => [name, [...gids]]));
}

/** Returns a package's gids. For a member of a shared user, the dump lists them in the shared user's record. */
export function gidsOf(
  { sharedUser, gids }: DumpRecord,
  sharedGids: ReadonlyMap<string, readonly number[]>,
): readonly number[] {
  const ofSharedUser = sharedUser === undefined ? undefined : sharedGids.get(sharedUser.name);
  return ofSharedUser !== undefined && ofSharedUser.length > 0 ? ofSharedUser : [...gids];
}

function toDumpedPackage(record: DumpRecord, gids: readonly number[]): DumpedPackage {
  const { name, appId = INVALID_UID, sharedUser, system, privileged, targetSdk, users, hasCode } = record;
  return {
    packageName: name,
    appId,
    ...(sharedUser !== undefined && { sharedUserId: sharedUser.name }),
    system,
    ...(privileged !== undefined && { privileged }),
    ...(targetSdk !== undefined && { targetSdk }),
    gids,
    users: Array.from(users, ([userId, { installed }]) => ({ userId, installed })),
    ...(!hasCode && { dataOnly: true }),
  };
}

/**
 * Parses the output of `dumpsys package`, or of `dumpsys package NAME`, from any release.
 *
 * - An updated system app is returned once. Its factory version, under `Hidden system packages:`, is left out.
 * - APEXes and SDK libraries are returned with the app id -1. Loaders such as `deviceFromAdb` skip them.
 * @throws FormatError if the dump has no package, as for an app that is not installed.
 * @throws FormatError if the dump timed out or shows signs of damage: it is cut short, lines are missing, or a terminal
 * truncated or wrapped its lines.
 */
export function parseDumpsysPackage(input: Input): DumpsysPackage {
  const dump = readPackageDump(dumpText(input));
  const [lacking] = packagesLackingState(dump);
  if (lacking !== undefined) {
    lacking.heading.refuse(`${lacking.name} lacks the state of a user; lines of the dump are lost`);
  }

  const sharedGids = sharedGidsIn(dump);
  return {
    ...(dump.apiLevel !== undefined && { apiLevel: dump.apiLevel }),
    sharedUsers: sharedUsersIn(dump),
    packages: dump.packages.map((record) => toDumpedPackage(record, gidsOf(record, sharedGids))),
  };
}
