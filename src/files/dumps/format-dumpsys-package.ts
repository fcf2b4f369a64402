// Writes the identity-related sections of `dumpsys package`, as DumpHelper.doDump does from API 24.
import type { DeviceView } from '../../device/view.js';
import type { PackageView, SharedUserView } from '../../packages/records.js';
import { listedUserIds } from '../../users/records.js';
import { fileRules } from '../rules.js';
import {
  type DumpContext,
  formatFactoryRecord,
  formatPackageRecord,
  formatSharedUserRecord,
} from './format-package-record.js';

/** `sdkVersionFull` is the API level times this multiplier, plus the minor version of the release. */
const FULL_SDK_MULTIPLIER = 100_000;

function contextOf({ apiLevel, isLoaded, users }: DeviceView): DumpContext {
  return { apiLevel, isLoaded, userIds: listedUserIds(users()) };
}

/** Formats a section with its title. Like Android, it omits a section that has no records. */
function sectionOf(title: string, records: readonly string[]): string[] {
  return records.length === 0 ? [] : [`${title}\n${records.join('')}`];
}

function packageSections(records: readonly PackageView[], context: DumpContext): string[] {
  const current = records.map((record) => formatPackageRecord(record, context));
  const updated = records.filter(({ factoryApk }) => factoryApk !== null);
  const hidden = updated.map((record) => formatFactoryRecord(record, context));
  return [...sectionOf('Packages:', current), ...sectionOf('Hidden system packages:', hidden)];
}

function sharedUsersSection(records: readonly PackageView[], context: DumpContext): string[] {
  const texts = new Map<SharedUserView, string>();
  for (const { sharedUser } of records) {
    if (sharedUser === null || sharedUser.name === null || texts.has(sharedUser)) continue;
    texts.set(sharedUser, formatSharedUserRecord(sharedUser, sharedUser.name, context));
  }
  return sectionOf('Shared users:', [...texts.values()]);
}

function formatVersions(apiLevel: number): string {
  const full = fileRules(apiLevel).dumpsFullSdkVersion ? ` sdkVersionFull=${apiLevel * FULL_SDK_MULTIPLIER}` : '';
  return `Database versions:\n  Internal:\n    sdkVersion=${apiLevel}${full} databaseVersion=3 \n`;
}

/**
 * Returns the output of `dumpsys package`. It includes the titles `Features:` and `Frozen packages:`, because the
 * parser uses them to recognise a complete dump.
 */
export function formatWholeDump(view: DeviceView): string {
  const context = contextOf(view);
  const records = view.packages();
  const sections = [
    formatVersions(view.apiLevel),
    'Features:\n',
    ...packageSections(records, context),
    ...sharedUsersSection(records, context),
    'Frozen packages:\n  (none)\n',
  ];
  return sections.join('\n');
}

/** Returns the output of `dumpsys package packages`. */
export function formatPackagesSection(view: DeviceView): string {
  return packageSections(view.packages(), contextOf(view)).join('\n');
}

function formatUnknownPackage(packageName: string, apiLevel: number): string {
  const message = `Unable to find package: ${packageName}\n`;
  return fileRules(apiLevel).dumpsUnknownPackageUnderDexopt ? `Dexopt state:\n  ${message}` : message;
}

/** Returns the output of `dumpsys package NAME`. */
export function formatDumpOfPackage(view: DeviceView, packageName: string): string {
  const record = view.package(packageName);
  if (record === undefined) return formatUnknownPackage(packageName, view.apiLevel);

  const context = contextOf(view);
  return [...packageSections([record], context), ...sharedUsersSection([record], context)].join('\n');
}
