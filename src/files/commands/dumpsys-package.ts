import { INVALID_UID } from '../../uid/ranges.js';
import type { Input } from '../input/input.js';
import { dumpText } from './dump-lines.js';
import { PackageDump } from './dumpsys-sections.js';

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
  /** Its permission gids, or its shared user's. */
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

export function summariseDump(dump: PackageDump): DumpsysPackage {
  const sharedIds = new Map(dump.sharedUsers.map(({ name, appId = INVALID_UID }) => [name, appId]));
  // `dumpsys package packages` names them only in their members.
  for (const { sharedUser } of dump.packages)
    if (sharedUser !== undefined) sharedIds.set(sharedUser.name, sharedUser.appId);
  const sharedGids = new Map(dump.sharedUsers.map(({ name, gids }) => [name, [...new Set(gids)]]));

  const packages = dump.packages.map((record) => {
    const { name, appId = INVALID_UID, sharedUser, system, privileged, targetSdk, gids, users, hasCode } = record;
    const ofSharedUser = sharedUser && sharedGids.get(sharedUser.name);
    return {
      packageName: name,
      appId,
      ...(sharedUser !== undefined && { sharedUserId: sharedUser.name }),
      system,
      ...(privileged !== undefined && { privileged }),
      ...(targetSdk !== undefined && { targetSdk }),
      gids: ofSharedUser !== undefined && ofSharedUser.length > 0 ? ofSharedUser : [...new Set(gids)],
      users: [...users].map(([userId, { installed }]) => ({ userId, installed })),
      ...(!hasCode && { dataOnly: true as const }),
    };
  });
  const sharedUsers = [...sharedIds].map(([name, appId]) => ({ name, appId }));
  return { ...(dump.apiLevel !== undefined && { apiLevel: dump.apiLevel }), sharedUsers, packages };
}

/**
 * Reads the output of `dumpsys package`, or of `dumpsys package NAME`, from any release. The system image's hidden
 * version of an updated app is not a second package.
 * @throws FormatError if it has no package, timed out, or can be seen to be cut short or to have lost lines.
 */
export function parseDumpsysPackage(input: Input): DumpsysPackage {
  const dump = new PackageDump(dumpText(input));
  const [lacking] = dump.incomplete;
  lacking?.heading.refuse(`${lacking.name} lacks the state of a user; lines of the dump are lost`);
  return summariseDump(dump);
}
