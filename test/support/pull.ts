// Writes the files that Android would leave for a model device, by Android's rules and with none of the loader's.
import { formatPackagesList, formatSettings } from '../../src/files/index.js';
import { element as e, toAbx, toText } from './xml.js';

const TYPE_NAMES = {
  system: 'full.SYSTEM',
  secondary: 'full.SECONDARY',
  guest: 'full.GUEST',
  restricted: 'full.RESTRICTED',
  demo: 'full.DEMO',
};

function packagesXml({ apiLevel, packages, sharedUsers }, privilegedNames) {
  const indexes = new Map();
  const cert = (hex, more) => {
    const key = indexes.has(hex) ? {} : { key: Buffer.from(hex, 'hex') };
    if (!indexes.has(hex)) indexes.set(hex, indexes.size);
    return e('cert', { index: indexes.get(hex), ...key, ...more });
  };
  const sigs = ({ certificates, pastCertificates: past }) => {
    const current = certificates.map((hex) => cert(hex));
    const lineage = [...past, { certificate: certificates[0], capabilities: 23 }];
    const pastSigs = () =>
      e(
        'pastSigs',
        { count: lineage.length },
        lineage.map((each) => cert(each.certificate, { flags: each.capabilities })),
      );
    return e('sigs', { count: current.length }, current, past.length > 0 ? pastSigs() : []);
  };
  const ids = ({ packageName, shared, appId }) => ({ name: packageName, [shared ? 'sharedUserId' : 'userId']: appId });
  const flags = ({ packageName, system, apk }) => {
    const privileged = privilegedNames.has(packageName);
    return apiLevel < 23
      ? { flags: system | (privileged << 30) }
      : {
          publicFlags: Number(system),
          privateFlags: (privileged << 3) | ((apiLevel >= 34 && apk.defaultsToDeviceProtected) << 5),
        };
  };
  const target = ({ targetSdk, assumedTargetSdk }) =>
    apiLevel >= 35 && { targetSdkVersion: targetSdk ?? assumedTargetSdk ?? apiLevel };
  return e(
    'packages',
    {},
    apiLevel < 23 ? e('last-platform-version', { internal: apiLevel }) : e('version', { sdkVersion: apiLevel }),
    packages.map((saved) =>
      e('package', { ...ids(saved), ...flags(saved), ...target(saved.apk) }, sigs(saved.apk.signing)),
    ),
    packages.filter(({ factoryApk }) => factoryApk).map((saved) => e('updated-package', ids(saved))),
    sharedUsers.map(({ name, appId, signing }) => e('shared-user', { name, userId: appId }, sigs(signing))),
  );
}

function packageRestrictions({ apiLevel, packages }, userId) {
  const entries = packages.map(({ packageName, installedFor, dataFor }) => {
    const installed = installedFor.includes(userId);
    // Up to API 34 an uninstall for one user clears the inode, even if the folder stays.
    const ceDataInode = dataFor.includes(userId) && (installed || apiLevel >= 35) ? 4711n : 0n;
    return e('pkg', { name: packageName, ceDataInode, ...(!installed && { inst: false }) });
  });
  return e('package-restrictions', {}, entries, apiLevel >= 34 ? e('pkg', { name: 'com.android.tzdata' }) : []);
}

function userXml({ id, serialNumber, name, flags, type, parentId, restrictions }, apiLevel) {
  const typeName = `android.os.usertype.${TYPE_NAMES[type] ?? `profile.${type.toUpperCase()}`}`;
  const parent = parentId !== null && {
    [type === 'restricted' ? 'restrictedProfileParentId' : 'profileGroupId']: parentId,
  };
  const attributes = { id, serialNumber, flags, ...(apiLevel >= 30 && { type: typeName }), ...parent };
  return e(
    'user',
    attributes,
    name === '' ? [] : e('name', {}, name),
    e('restrictions', Object.fromEntries(restrictions.map((key) => [key, true]))),
  );
}

export function pull(device) {
  const state = device.toJSON();
  const { apiLevel, users, nextSerialNumber } = state;
  const encode = apiLevel >= 31 ? toAbx : toText;
  const privileged = device.packages.list({ includeUninstalled: true }).filter((info) => info.privileged);
  const files = {
    'packages.xml': encode(packagesXml(state, new Set(privileged.map(({ packageName }) => packageName)))),
    'packages.list': formatPackagesList(device),
    'users/userlist.xml': encode(
      e(
        'users',
        { nextSerialNumber },
        users.map(({ id }) => e('user', { id })),
      ),
    ),
  };
  for (const user of users) {
    files[`users/${user.id}.xml`] = encode(userXml(user, apiLevel));
    files[`users/${user.id}/package-restrictions.xml`] = encode(packageRestrictions(state, user.id));
    for (const table of apiLevel >= 26 ? ['secure', 'ssaid'] : ['secure']) {
      files[`users/${user.id}/settings_${table}.xml`] = formatSettings(device, { table, userId: user.id });
    }
  }
  return files;
}
