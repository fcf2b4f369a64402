// What a boot does to the packages.
import { deleteFoldersWithoutMark } from './kept-data.js';
import type { PackageStore } from './package-store.js';
import { type PackageRecord, type SharedUser, hasApk, runsFromImage } from './records.js';
import { scan } from './scan.js';
import { labellerAfterBoot, lowestTargetSdks } from './seinfo.js';

/** Gives the shared user the lowest target SDK among its parsed members, and gives that to them. */
function relabel(sharedUser: SharedUser, apiLevel: number): void {
  const { members } = sharedUser;
  sharedUser.targetSdks = lowestTargetSdks(members, apiLevel);
  for (const member of members) member.labelledBy = labellerAfterBoot(member, sharedUser.targetSdks, apiLevel);
}

export function boot(store: PackageStore, apiLevel: number, voldDecrypt?: string): void {
  // This is read before the restart: in an upgrade, the old release decides whether a kept folder is on record.
  const keepsFolders = store.rules.folderWithoutMark === 'kept';
  store.restart(apiLevel);
  const isCoreOnly = voldDecrypt !== undefined && store.rules.coreOnlyTriggers.includes(voldDecrypt);

  const onImage: PackageRecord[] = [];
  const inData: PackageRecord[] = [];
  for (const record of store.all()) {
    if (!keepsFolders) deleteFoldersWithoutMark(record);
    // The scan below gives it back, unless an update hides the image's version.
    if (record.imagePrivilege === 'inherited') record.imagePrivilege = 'none';
    const isCore = record.system && record.coreApp;
    if (!hasApk(record)) store.setStatus(record, 'data-only');
    else if (isCoreOnly && !isCore) store.setStatus(record, 'skipped');
    else if (runsFromImage(record)) onImage.push(record);
    else inData.push(record);
  }

  for (const record of onImage) scan(store, record);
  for (const record of inData) scan(store, record);
  for (const sharedUser of store.sharedUsers()) relabel(sharedUser, apiLevel);
}
