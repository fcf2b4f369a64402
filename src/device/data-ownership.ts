import { dataDirOf } from '../processes/data-dir.js';
import { processRules } from '../processes/rules.js';
import { type Subject, levelOfFiles } from '../selinux/policy.js';
import { uidFor } from '../uid/arithmetic.js';
import { APP, CACHE_GID, inRange, mirror } from '../uid/ranges.js';
import { uidRules } from '../uid/rules.js';

/** What an app's private files must have, or it cannot open them. */
export interface DataOwnership {
  readonly dataDir: string;
  readonly uid: number;
  /** Always equal to `uid`. */
  readonly gid: number;
  /** From API 26, the group of `cache` and `code_cache` in that folder. For the system's own uids it is the uid. */
  readonly cacheGid?: number;
  /** The end of the files' SELinux label, by AOSP's policy. Absent where a loaded device's source does not settle it. */
  readonly selinuxLevel?: string;
}

/** Models createAppData of installd. Unlike Java's `getCacheAppGid`, that has always kept the user in the cache gid. */
export function dataOwnership(app: Subject & { appId: number }, userId: number, apiLevel: number): DataOwnership {
  const uid = uidFor(userId, app.appId);
  const cacheGid = inRange(APP, app.appId) ? mirror(uid, APP, CACHE_GID) : uid;
  const selinuxLevel = levelOfFiles(uid, app, apiLevel);
  return {
    dataDir: dataDirOf(app.packageName, userId, processRules(apiLevel)),
    uid,
    gid: uid,
    ...(uidRules(apiLevel).hasStorageGids && { cacheGid }),
    ...(selinuxLevel !== undefined && { selinuxLevel }),
  };
}
