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
  /** -1 for an APEX or an SDK library, which has none. */
  readonly appId: number;
  /** The name of its shared user. */
  readonly sharedUserId?: string;
  readonly system: boolean;
  /** Present where the dump has the package's flags. */
  readonly privileged?: boolean;
  readonly targetSdk?: number;
  /** Its permission gids, or its shared user's. Empty for a member if the dump has no `Shared users:` section. */
  readonly gids: readonly number[];
  /** As printed. Up to API 34 a package that is `dataOnly` still shows as installed. Empty before API 16. */
  readonly users: readonly { readonly userId: number; readonly installed: boolean }[];
  /** Present if the APK is gone: the app was archived, or uninstalled with its data kept. */
  readonly dataOnly?: true;
}

/** What `dumpsys package` says about identity. */
export interface DumpsysPackage {
  /** A whole dump has it from API 21. */
  readonly apiLevel?: number;
  readonly sharedUsers: readonly { readonly name: string; readonly appId: number }[];
  readonly packages: readonly DumpedPackage[];
}

const FORM = 'the output of dumpsys package, with its "Packages:" section';

/** Refuses text that is something else altogether, and quotes its first line. */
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

/** Those that the dump lists, and those that only their members name, as in `dumpsys package packages`. */
export function sharedUsersIn(dump: PackageDump): DumpsysPackage['sharedUsers'] {
  const appIds = new Map<string, number>();
  for (const { name, appId = INVALID_UID } of dump.sharedUsers) appIds.set(name, appId);
  for (const { sharedUser } of dump.packages) {
    if (sharedUser !== undefined) appIds.set(sharedUser.name, sharedUser.appId);
  }
  return Array.from(appIds, ([name, appId]) => ({ name, appId }));
}

/** The gids of each shared user that the dump has a record of, by its name. */
export function sharedGidsIn(dump: PackageDump): Map<string, readonly number[]> {
  return new Map(dump.sharedUsers.map(({ name, gids }) => [name, [...gids]]));
}

/** A package's gids. Those of a member are in the record of its shared user. */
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
 * Reads the output of `dumpsys package`, or of `dumpsys package NAME`, from any release. The system image's hidden
 * version of an updated app is not a second package. An APEX or an SDK library has the app id -1: it is kept here, and
 * the loaders pass over it.
 * @throws FormatError if it has no package, as for an app that is not installed, or if it timed out, or can be
 * seen to be cut short, to have lost lines, or to have had its lines cut or wrapped at a terminal's width.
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
