// A device's users and packages in the form in which Android's services reported theirs.
import { formatPackagesList, parsePackagesList } from '../../src/files/index.js';
import { AndroidError } from '../../src/index.js';

function orUndefined(call) {
  try {
    return call();
  } catch (error) {
    if (error instanceof AndroidError) return undefined;
    throw error;
  }
}

export const userTable = (device) => device.users.list().map((user) => ({ ...user, parentId: user.parentId ?? null }));

/** By name, with kept data and without `android`. `hex` has the certificates by label. */
export function packageTable(device, hex) {
  const userIds = device.users.list().map(({ id }) => id);
  const seinfos = new Map(parsePackagesList(formatPackagesList(device)).map((row) => [row.packageName, row.seinfo]));
  const isApp = (name) => name !== 'android';
  const apps = device.packages.list({ includeUninstalled: true }).filter(({ packageName }) => isApp(packageName));

  const rows = apps.map(({ packageName, appId, sharedUserId = null, system, privileged, certificates }) => {
    const filesOf = (userId) => orUndefined(() => device.dataOwnership(packageName, { userId }));
    const runningAs = (userId) => (device.packages.getPackagesForUid(userId * 100000 + appId) ?? []).filter(isApp);
    return {
      ...{ packageName, appId, sharedUserId, system, privileged },
      certificates: certificates.map((value) => Object.keys(hex).find((label) => hex[label] === value)),
      installedFor: userIds.filter((userId) => orUndefined(() => device.uidOf(packageName, { userId })) !== undefined),
      dataFor: userIds.filter(filesOf),
      seinfo: seinfos.get(packageName),
      dataDir: filesOf(0)?.dataDir,
      nameForUid: device.packages.getNameForUid(appId) ?? null,
      packagesForUid: Object.fromEntries(userIds.map((userId) => [userId, runningAs(userId).sort()])),
    };
  });
  return rows.sort((a, b) => (a.packageName < b.packageName ? -1 : 1));
}

/** Android gives a `dataDir` even for a user who has no such folder. Where a departure hides `dataFor`, `installedFor` tells. */
const hasFolderInUserZero = ({ dataFor, installedFor }) => (dataFor ?? installedFor).includes(0);

/** Android's rows, less the fields that they do not state. Only Android's reply decides that, and never the library's. */
export function comparable(androidRows) {
  return androidRows.map((row) => {
    const { seinfo = null, dataDir = null, ...rest } = row;
    return {
      ...rest,
      ...(seinfo !== null && { seinfo }),
      ...(dataDir !== null && hasFolderInUserZero(row) && { dataDir }),
    };
  });
}
