import { type DataDirs, SYSTEM_DATA_DIR } from '../packages/data-dirs.js';
import { type Subject, levelOfFiles } from '../selinux/policy.js';
import { uidFor } from '../uid/arithmetic.js';
import { APP, CACHE_GID, SYSTEM_USER_ID, inRange, mirror } from '../uid/ranges.js';
import { uidRules } from '../uid/rules.js';

/** Where an app's private files are, and what they must have, or it cannot open them. It is the same in both folders. */
export interface DataOwnership {
  /** `ApplicationInfo.dataDir`: the folder that the app uses unless it asks for the other. From API 24 it is one of the next two. */
  readonly dataDir: string;
  /** `/data/user/N/<name>`, which can be read once the user has unlocked. From API 24, for every app but `android`. */
  readonly credentialProtectedDataDir?: string;
  /** `/data/user_de/N/<name>`, which can be read from boot on. From API 24, for every app but `android`. */
  readonly deviceProtectedDataDir?: string;
  /** The app's uid. For `android` in `/data/system`, which all users share, it is 1000 whichever user is named. */
  readonly uid: number;
  /** Always equal to `uid`. */
  readonly gid: number;
  /** From API 26, the group of `cache` and `code_cache` in those folders. For the system's own uids it is the uid. */
  readonly cacheGid?: number;
  /** The end of the files' SELinux label, by AOSP's policy. Absent where a loaded device's source does not settle it. */
  readonly selinuxLevel?: string;
}

/** Models createAppData of installd. Unlike Java's `getCacheAppGid`, that has always kept the user in the cache gid. */
export function dataOwnership(
  app: Subject & { appId: number },
  dirs: DataDirs,
  userId: number,
  apiLevel: number,
): DataOwnership {
  const owningUserId = dirs.dataDir === SYSTEM_DATA_DIR ? SYSTEM_USER_ID : userId;
  const uid = uidFor(owningUserId, app.appId);
  const cacheGid = inRange(APP, app.appId) ? mirror(uid, APP, CACHE_GID) : uid;
  const selinuxLevel = levelOfFiles(uid, app, apiLevel);
  return {
    ...dirs,
    uid,
    gid: uid,
    ...(uidRules(apiLevel).hasStorageGids && { cacheGid }),
    ...(selinuxLevel !== undefined && { selinuxLevel }),
  };
}
