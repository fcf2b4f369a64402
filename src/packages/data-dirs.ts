// Models ApplicationInfo.initForUser: where an app's private files are. It also reads such a path back.
import { checkString, refuseValue } from '../core/check.js';
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import type { PackageRules } from './rules.js';

/** The folders of one app in one user, as `DataOwnership` describes them. */
export interface DataDirs {
  readonly dataDir: string;
  readonly credentialProtectedDataDir?: string;
  readonly deviceProtectedDataDir?: string;
}

/** What an app's folders depend on, beside its name, the user and the release. */
export interface Storage {
  /** The SD card or other adopted volume that the app was moved to, or `null` for internal storage. */
  readonly volumeUuid: string | null;
  readonly defaultsToDeviceProtected: boolean;
}

/** The folder of the package `android`. */
export const SYSTEM_DATA_DIR = '/data/system';

/** `57f8f4bc-abf4-655f-bf67-946fc0f9f25b`. It becomes part of a path, so it must have no dot and no slash. */
const UUID = String.raw`[\w-]{1,64}`;
const VOLUME_UUID = new RegExp(`^${UUID}$`);
const ADOPTED_VOLUME = `/mnt/expand/(?<volumeUuid>${UUID})`;
/** `/data/data/org.a`, `/data/user_de/10/org.a` or `/mnt/expand/<uuid>/user/0/org.a`. */
const DATA_DIR = new RegExp(`^(?:/data|${ADOPTED_VOLUME})/(?:data|(?<area>user|user_de)/[0-9]+)/(?<name>[^/]+)$`);
/** The start of `/mnt/expand/<uuid>/app/org.a-1/base.apk`. */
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

  const volume = storage.volumeUuid === null ? '/data' : `/mnt/expand/${storage.volumeUuid}`;
  if (isUserZero && rules.userZeroUsesDataData) return { dataDir: `${volume}/data/${packageName}` };

  const credentialProtectedDataDir = `${volume}/user/${userId}/${packageName}`;
  if (!rules.hasDeviceProtectedStorage) return { dataDir: credentialProtectedDataDir };

  const deviceProtectedDataDir = `${volume}/user_de/${userId}/${packageName}`;
  const dataDir = storage.defaultsToDeviceProtected ? deviceProtectedDataDir : credentialProtectedDataDir;
  return { dataDir, credentialProtectedDataDir, deviceProtectedDataDir };
}

/** What an app's `dataDir` in any one user tells, or `undefined` if it is not where Android keeps that app's data. */
export function storageOfDataDir(packageName: string, dataDir: string): Storage | undefined {
  const groups = DATA_DIR.exec(dataDir)?.groups;
  if (groups?.name !== packageName) return undefined;
  return { volumeUuid: groups.volumeUuid ?? null, defaultsToDeviceProtected: groups.area === 'user_de' };
}

/** An app's data is on the same volume as its APK. */
export function volumeOfApk(path: string): string | undefined {
  return ON_VOLUME.exec(path)?.groups?.volumeUuid;
}
