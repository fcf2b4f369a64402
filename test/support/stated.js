// What real output states, field by field, beside what a device gives for each. It reads by indentation and with none of
// the library's readers, so the two sides are independent. A row is `[what, stated, given]`.
import { formatPackagesList, formatPmListPackages, formatPmListUsers } from '../../src/files/index.js';
import { restored } from './device.js';

const EVERYBODY_GID = 9997;

const valueOf = (text, key) => new RegExp(`(?:^| )${key}=(\\S+)`, 'm').exec(text)?.[1];
const printedAppId = (record) => valueOf(record, '(?:appId|userId)');
const numbersIn = (list = '') => list.match(/\d+/g)?.map(Number) ?? [];
const sorted = (items) => [...new Set(items)].sort();
const columnsOf = (list) => (list.match(/.+/g) ?? []).map((row) => row.split(' '));

/** It finds an app of which only data is left, too. */
function infoOf(device, packageName) {
  return device.packages.list({ includeUninstalled: true }).find((each) => each.packageName === packageName);
}

/** The records under a title of `dumpsys package`, by name. */
function recordsUnder(dump, title) {
  const section = new RegExp(`^${title}:\\n([^]*?)(?=^[A-Z][\\w ]+:$|(?![^]))`, 'm').exec(dump)?.[1] ?? '';
  const records = section.split(/^ {2}(?=Package \[|SharedUser \[)/m).slice(1);
  return new Map(records.map((record) => [valueOf(record, 'compat name') ?? /\[(.+?)\]/.exec(record)[1], record]));
}

/** The gids that a process has for its permissions: all but its shared, cache and user gids. */
function permissionGidsOf(device, packageName, userId) {
  const { gids, uid } = device.startProcess(packageName, { userId });
  // From API 28 a system uid is its own shared gid.
  const ownSharedGid = device.apiLevel >= 28 ? uid % 100000 : undefined;
  return gids.filter((gid) => gid < EVERYBODY_GID && gid !== ownSharedGid);
}

function rowsOfUserState(device, packageName, record, state, gidsText) {
  const userId = Number(/^User (\d+)/.exec(state)[1]);
  const at = `${packageName} in user ${userId}`;
  const isInstalled = valueOf(state, 'installed') === 'true' && valueOf(record, 'pkg') !== 'null';
  const hasIt = device.packages.list({ userId }).some((each) => each.packageName === packageName);
  const rows = [[`installed: ${at}`, isInstalled, hasIt]];

  // From API 35 each user has a line. Before, the one line is user 0's.
  const ofUserZero = valueOf(record.split('\n    User ')[0], 'dataDir');
  const dataDir = valueOf(state, 'dataDir') ?? ofUserZero?.replace(/(?<=\/user(_de)?\/)0\//, `${userId}/`);
  const hasDataDir = dataDir !== undefined && dataDir !== 'null' && (isInstalled || ofUserZero === undefined);
  if (hasDataDir) rows.push([`dataDir: ${at}`, dataDir, device.dataOwnership(packageName, { userId }).dataDir]);
  if (!isInstalled) return rows;

  const appId = Number(printedAppId(record));
  rows.push([`uid: ${at}`, userId * 100000 + appId, device.uidOf(packageName, { userId })]);
  if (hasDataDir) rows.push([`process dataDir: ${at}`, dataDir, device.startProcess(packageName, { userId }).dataDir]);
  const gids = numbersIn(/gids=\[(.*)\]/.exec(gidsText)?.[1]).filter((gid) => gid !== appId || device.apiLevel < 28);
  rows.push([`gids: ${at}`, sorted(gids), sorted(permissionGidsOf(device, packageName, userId))]);
  return rows;
}

function rowsOfPackage(device, packageName, record, sharedUsers) {
  const info = infoOf(device, packageName);
  const flags = record.match(/^ +\w*[fF]lags=\[.*/gm)?.join() ?? '';
  const sharedUserId = /sharedUser=SharedUserSetting\{\w+ (\S+)\//.exec(record)?.[1];
  const appId = Number(printedAppId(record));
  const rows = [
    [`app id: ${packageName}`, appId, info.appId],
    [`shared user: ${packageName}`, sharedUserId, info.sharedUserId],
    [
      `name for uid: ${packageName}`,
      sharedUserId ? `${sharedUserId}:${appId}` : packageName,
      device.packages.getNameForUid(appId),
    ],
    [`target: ${packageName}`, valueOf(record, 'targetSdk'), info.targetSdk?.toString()],
    [`system: ${packageName}`, flags.includes(' SYSTEM '), info.system],
    [`privileged: ${packageName}`, flags.includes(' PRIVILEGED '), info.privileged],
    [
      `device-protected: ${packageName}`,
      flags.includes(' DEFAULT_TO_DEVICE_PROTECTED_STORAGE '),
      info.defaultToDeviceProtectedStorage === true,
    ],
  ];
  for (const state of record.split(/^ {4}(?=User \d+:)/m).slice(1)) {
    const ofSharedUser = sharedUsers.get(sharedUserId)?.split(/^ {4}(?=User \d+:)/m);
    const gidsText = ofSharedUser ? (ofSharedUser.find((part) => part.startsWith(state.split(':')[0])) ?? '') : state;
    rows.push(...rowsOfUserState(device, packageName, record, state, gidsText));
  }
  return rows;
}

/** Removing an update brings back what the hidden record states. */
function rowsOfHiddenPackage(device, packageName, record) {
  if (valueOf(record, 'pkg') === 'null' || device.packages.get(packageName)?.system !== true) return [];
  device.uninstall(packageName);
  const { targetSdk, defaultToDeviceProtectedStorage = false } = device.packages.get(packageName);
  return [
    [`factory target: ${packageName}`, Number(valueOf(record, 'targetSdk')), targetSdk],
    [
      `factory device-protected: ${packageName}`,
      record.includes(' DEFAULT_TO_DEVICE_'),
      defaultToDeviceProtectedStorage,
    ],
  ];
}

/** What the writers print of a device that was loaded from the dump, beside what the dump states. */
function rowsOfWriters(device, packages) {
  const rows = [];
  for (const [packageName, appId, , dataDir] of columnsOf(formatPackagesList(device))) {
    const record = packages.get(packageName);
    rows.push([`listed app id: ${packageName}`, printedAppId(record), appId]);
    const stated = valueOf(record, 'dataDir');
    // On API 24 and 25 a dump has no folder for `android`, and on 23 the list has `/data/data` for `/data/user/0`.
    const isComparable = device.apiLevel > 23 && !(packageName === 'android' && stated === 'null');
    if (isComparable) rows.push([`listed dataDir: ${packageName}`, stated, dataDir]);
  }
  for (const { id: userId } of device.users.list()) {
    const isInstalled = (record) =>
      new RegExp(`^ {4}User ${userId}:.* installed=true`, 'm').test(record) && valueOf(record, 'pkg') !== 'null';
    const stated = [...packages]
      .filter(([, record]) => isInstalled(record) && !/^ {4}static library:/m.test(record))
      .map(([name, record]) => `package:${name} uid:${userId * 100000 + Number(printedAppId(record))}`);
    rows.push([
      `pm list packages: user ${userId}`,
      stated,
      formatPmListPackages(device, { userId }).match(/.+/g) ?? [],
    ]);
  }
  return rows;
}

export function rowsOfPackageDump(loaded, text) {
  const dump = text.replaceAll('\r', '');
  // Starting processes and removing updates change the device.
  const device = restored(loaded);
  const packages = recordsUnder(dump, 'Packages');
  const sharedUsers = recordsUnder(dump, 'Shared users');
  const rows = [
    [
      'names: all',
      sorted(packages.keys()),
      sorted(device.packages.list({ includeUninstalled: true }).map((each) => each.packageName)),
    ],
    ...rowsOfWriters(device, packages),
  ];
  const release = /Internal:\n +sdkVersion=(\d+)/.exec(dump)?.[1];
  if (release !== undefined) rows.push(['release: the device', Number(release), device.apiLevel]);
  for (const [name, record] of packages) rows.push(...rowsOfPackage(device, name, record, sharedUsers));
  for (const [name, record] of recordsUnder(dump, 'Hidden system packages')) {
    rows.push(...rowsOfHiddenPackage(device, name, record));
  }
  return rows;
}

export function rowsOfUserDump(device, dump) {
  const rows = [];
  const listed = formatPmListUsers(device);
  for (const entry of dump.split(/^ {2}(?=UserInfo\{)/m).slice(1)) {
    const [, id, name, flags, serialNumber] = /^UserInfo\{(\d+):(.*):(\w+)\} serialNo=(\d+)/.exec(entry);
    const user = device.users.get(Number(id));
    // `pm list users` gives user 0 the name that the dump has as "Owner name".
    const shown = id === '0' && name === 'null' ? (/Owner name: (.+)/.exec(dump)?.[1] ?? 'Owner') : name;
    const printed = new RegExp(`UserInfo\\{${id}:.*\\}`).exec(listed)?.[0];
    rows.push(
      [`user name: ${id}`, name, user.name || 'null'],
      [`user flags: ${id}`, flags, user.flags.toString(16)],
      [`serial number: ${id}`, Number(serialNumber), user.serialNumber],
      [`pm list users: ${id}`, `UserInfo{${id}:${shown}:${flags}}`, printed],
    );
    const type = /Type: \S+\.(\w+)/.exec(entry)?.[1];
    if (type !== undefined) rows.push([`user type: ${id}`, type.toLowerCase(), user.type]);
  }

  const limit = /Max users: (\d+)/.exec(dump)?.[1];
  if (limit !== undefined) rows.push(['user limit: the device', Number(limit), device.toJSON().userConfig.maxUsers]);
  const supports = /Supports switchable users: (\w+)/.exec(dump)?.[1];
  if (supports !== undefined)
    rows.push(['switchable: the device', supports, String(device.users.supportsMultipleUsers())]);
  return rows;
}

export function rowsOfSettingsDump(device, dump) {
  const tables = dump.matchAll(/^SECURE SETTINGS \(user (\d+)\)[^]*? name:android_id .*?value:(\w+)/gm);
  return Array.from(tables, ([, id, value]) => [
    `legacy id: ${id}`,
    value,
    device.settings.legacyAndroidId(Number(id)),
  ]);
}

export function rowsOfPackagesList(device, list) {
  const written = new Map(columnsOf(formatPackagesList(device)).map((columns) => [columns[0], columns]));
  return columnsOf(list).flatMap(([packageName, appId, , dataDir, seinfo, gids]) => {
    const [, writtenId, , writtenDir, writtenSeinfo, writtenGids] = written.get(packageName);
    const rows = [
      [`uid: ${packageName}`, Number(appId), device.uidOf(packageName)],
      [`listed app id: ${packageName}`, appId, writtenId],
      [`listed dataDir: ${packageName}`, dataDir, writtenDir],
    ];
    // On API 23 the list has the path with its link resolved.
    const asApp = device.apiLevel === 23 ? dataDir.replace('/data/data/', '/data/user/0/') : dataDir;
    rows.push([`dataDir: ${packageName}`, asApp, device.dataOwnership(packageName).dataDir]);
    if (seinfo === undefined) return rows;

    rows.push(
      [`listed seinfo: ${packageName}`, seinfo, writtenSeinfo],
      [`listed gids: ${packageName}`, gids, writtenGids],
    );
    rows.push([`gids: ${packageName}`, sorted(numbersIn(gids)), sorted(permissionGidsOf(device, packageName, 0))]);
    const target = /targetSdkVersion=(\d+)/.exec(seinfo)?.[1];
    if (target === undefined) return rows;

    const { targetSdk, privileged } = device.packages.get(packageName);
    rows.push([`target: ${packageName}`, Number(target), targetSdk]);
    rows.push([`privileged: ${packageName}`, seinfo.includes(':privapp'), privileged]);
    return rows;
  });
}

/** For a packages.xml in text. */
export function rowsOfPackagesXml(device, xml) {
  const attributeOf = (tag, name) => new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1];
  const sharedUsers = new Map(
    xml.match(/<shared-user .*?>/g).map((tag) => [attributeOf(tag, 'userId'), attributeOf(tag, 'name')]),
  );
  return xml.match(/<package .*?>/g).flatMap((tag) => {
    const packageName = attributeOf(tag, 'name');
    const info = infoOf(device, packageName);
    const sharedId = attributeOf(tag, 'sharedUserId');
    const rows = [
      [`app id: ${packageName}`, Number(sharedId ?? attributeOf(tag, 'userId')), info.appId],
      [`shared user: ${packageName}`, sharedUsers.get(sharedId), info.sharedUserId],
      [
        `system: ${packageName}`,
        ((attributeOf(tag, 'publicFlags') ?? attributeOf(tag, 'flags')) & 1) !== 0,
        info.system,
      ],
    ];
    const privateFlags = attributeOf(tag, 'privateFlags');
    if (privateFlags !== undefined)
      rows.push([`privileged: ${packageName}`, (privateFlags & 8) !== 0, info.privileged]);
    return rows;
  });
}
