// Models ApplicationInfo.initForUser, which computes the paths of an app's data folders. Also parses such paths.
import { checkString, refuseValue } from '../core/check.js';
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import type { PackageRules } from './rules.js';

/** The data folders of one app for one user. `DataOwnership` documents each field. */
export interface DataDirs {
  readonly dataDir: string;
  readonly credentialProtectedDataDir?: string;
  readonly deviceProtectedDataDir?: string;
}

/** The settings that determine an app's data folders, in addition to its name, the user and the API level. */
export interface Storage {
  /** The SD card or other adopted volume that the app was moved to, or `null` for internal storage. */
  readonly volumeUuid: string | null;
  readonly defaultsToDeviceProtected: boolean;
}

/** The data folder of the package `android`. */
export const SYSTEM_DATA_DIR = '/data/system';

/**
 * Matches a volume's UUID, such as `57f8f4bc-abf4-655f-bf67-946fc0f9f25b`. The UUID becomes part of a path, so dots and
 * slashes are not allowed.
 */
const UUID = String.raw`[\w-]{1,64}`;
const VOLUME_UUID = new RegExp(`^${UUID}$`);
const ADOPTED_VOLUME = `/mnt/expand/(?<volumeUuid>${UUID})`;
/** Matches `/data/data/org.a`, `/data/user_de/10/org.a` or `/mnt/expand/<uuid>/user/0/org.a`. */
const DATA_DIR = new RegExp(`^(?:/data|${ADOPTED_VOLUME})/(?:data|(?<area>user|user_de)/[0-9]+)/(?<name>[^/]+)$`);
/** Matches the start of a path on an adopted volume, such as `/mnt/expand/<uuid>/app/org.a-1/base.apk`. */
const ON_VOLUME = new RegExp(`^${ADOPTED_VOLUME}/`);

export function isVolumeUuid(text: string): boolean {
  return VOLUME_UUID.test(text);
}

export function checkVolumeUuid(value: unknown, name: string): string {
  const text = checkString(value, name);
  if (!isVolumeUuid(text)) refuseValue(name, "a volume's UUID", text);
  return text;
}

export function dataDirsOf(packageName: string, storage: Storage, userId: number, rules: PackageRules): DataDirs {
  const isUserZero = userId === SYSTEM_USER_ID;
  const hasSystemDataDir = packageName === PLATFORM_PACKAGE && (isUserZero || rules.platformHasOneDataDir);
  if (hasSystemDataDir) return { dataDir: SYSTEM_DATA_DIR };

  const volume = rootOfVolume(storage.volumeUuid);
  if (isUserZero && rules.userZeroUsesDataData) return { dataDir: `${volume}/data/${packageName}` };

  const credentialProtectedDataDir = `${volume}/user/${userId}/${packageName}`;
  if (!rules.hasDeviceProtectedStorage) return { dataDir: credentialProtectedDataDir };

  const deviceProtectedDataDir = `${volume}/user_de/${userId}/${packageName}`;
  const dataDir = storage.defaultsToDeviceProtected ? deviceProtectedDataDir : credentialProtectedDataDir;
  return { dataDir, credentialProtectedDataDir, deviceProtectedDataDir };
}

/**
 * Reads an app's volume and default folder from its `dataDir`. For example, `/data/user_de/10/org.a` means internal
 * storage and the device-protected folder. Returns `undefined` if the path is not a data folder of that app.
 */
export function storageOfDataDir(packageName: string, dataDir: string): Storage | undefined {
  const groups = DATA_DIR.exec(dataDir)?.groups;
  if (groups?.name !== packageName) return undefined;
  return { volumeUuid: groups.volumeUuid ?? null, defaultsToDeviceProtected: groups.area === 'user_de' };
}

/**
 * Returns the UUID of the adopted volume in an APK's path, or `undefined` if the path is not on one. An app's data is
 * on the same volume as its APK.
 */
export function volumeOfApk(path: string): string | undefined {
  return ON_VOLUME.exec(path)?.groups?.volumeUuid;
}

/** Returns where a volume is mounted. `null` stands for internal storage. */
export function rootOfVolume(volumeUuid: string | null): string {
  return volumeUuid === null ? '/data' : `/mnt/expand/${volumeUuid}`;
}
