import { type DataDirs, SYSTEM_DATA_DIR } from '../packages/data-dirs.js';
import { type Subject, levelOfFiles } from '../selinux/policy.js';
import { uidFor } from '../uid/arithmetic.js';
import { APP, CACHE_GID, SYSTEM_USER_ID, inRange, mirror } from '../uid/ranges.js';
import { uidRules } from '../uid/rules.js';

/**
 * Where an app's private files are, and how they must be owned. The app can open the files only if they have this
 * owner, group and SELinux level. The same values apply to the credential-protected and the device-protected folder.
 */
export interface DataOwnership {
  /**
   * `ApplicationInfo.dataDir`: the folder that the app uses by default. From API 24 it equals either
   * `credentialProtectedDataDir` or `deviceProtectedDataDir`, except for the package `android`.
   */
  readonly dataDir: string;
  /**
   * `/data/user/N/<name>`, which can be read once user N has unlocked the device. Present from API 24, for every
   * package except `android`.
   */
  readonly credentialProtectedDataDir?: string;
  /**
   * `/data/user_de/N/<name>`, which can be read as soon as the device boots. Present from API 24, for every package
   * except `android`.
   */
  readonly deviceProtectedDataDir?: string;
  /**
   * The uid that owns the files, which is the app's uid. The exception is `/data/system`, the folder of the package
   * `android`. From API 24 all users share that folder, so its owner is 1000 for every user.
   */
  readonly uid: number;
  /** Always equal to `uid`. */
  readonly gid: number;
  /**
   * From API 26, the group of the `cache` and `code_cache` subfolders. For a system uid, such as 1000, it equals `uid`.
   */
  readonly cacheGid?: number;
  /**
   * The SELinux level of the files under AOSP's policy, such as `s0:c106,c256,c512,c768`. Absent if the loaded files or
   * dumps do not have enough information to determine it.
   */
  readonly selinuxLevel?: string;
}

/**
 * Computes who owns an app's data folders. It follows `createAppData` in installd, the daemon that creates them.
 * So the cache gid includes the user id on every release: uid 1010106 has the cache gid 1020106. Java's
 * `getCacheAppGid` is not used, because on some releases it leaves the user id out.
 */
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
