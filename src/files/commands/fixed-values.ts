// Fixed but realistic values for the fields of command output that do not affect identity, such as APK paths.
import { PLATFORM_PACKAGE } from '../../core/platform.js';
import { rootOfVolume } from '../../packages/data-dirs.js';
import { type PackageView, runsFactoryVersion } from '../../packages/records.js';

export const VERSION_CODE = 1;

/** The folder of a package's APK, which `dumpsys package` calls `codePath`. */
export function codePathOf(record: PackageView): string {
  const { packageName, volumeUuid, inPrivApp, partition } = record;
  if (packageName === PLATFORM_PACKAGE) return '/system/framework/framework-res.apk';
  if (!runsFactoryVersion(record)) return `${rootOfVolume(volumeUuid)}/app/${packageName}-1`;

  const appFolder = inPrivApp === true ? 'priv-app' : 'app';
  return `/${partition ?? 'system'}/${appFolder}/${packageName}`;
}

export function apkPathOf(record: PackageView): string {
  const codePath = codePathOf(record);
  if (record.packageName === PLATFORM_PACKAGE) return codePath;
  return `${codePath}/${runsFactoryVersion(record) ? record.packageName : 'base'}.apk`;
}
