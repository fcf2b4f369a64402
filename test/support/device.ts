import { AndroidError, Device } from '../../src/index.js';

export const APP = 'org.demo.app';
export const OTHER = 'org.demo.other';

export function deviceOn(apiLevel, options = {}) {
  return new Device({ apiLevel, seed: 'test', ...options });
}

/** Users 0 and 10, who both have the packages. */
export function withTwoUsers(apiLevel, spec = {}, packageNames = [APP]) {
  const device = deviceOn(apiLevel);
  device.createUser();
  for (const userId of [0, 10]) {
    for (const packageName of packageNames) device.install({ packageName, ...spec }, { userId });
  }
  return device;
}

/** 'ok', or the code of the refusal. A refusal that changed the device is a failure. */
export function outcome(device, call) {
  const before = JSON.stringify(device);
  try {
    call();
    return 'ok';
  } catch (error) {
    if (!(error instanceof AndroidError)) throw error;
    if (JSON.stringify(device) !== before) throw new Error(`${error.code} changed the device`, { cause: error });
    return error.code;
  }
}

export function thrown(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('expected the call to throw');
}

export function names(device, options) {
  return device.packages.list(options).map(({ packageName }) => packageName);
}

export function restored(device) {
  return Device.fromJSON(JSON.parse(JSON.stringify(device)));
}

/** The SELinux level of an app's files, read through a snapshot. */
export const levelOf = (device, packageName = APP) => restored(device).dataOwnership(packageName).selinuxLevel;

export function uidsRemovedBy(device, call) {
  const uids = [];
  const off = device.on('uid-removed', ({ uid }) => uids.push(uid));
  call();
  off();
  return uids;
}

/** A lineage, oldest first. An entry is a certificate or [certificate, capabilities]. */
export function signed(...lineage) {
  const past = lineage.slice(0, -1).map((entry) => [entry].flat());
  return {
    certificates: lineage.slice(-1),
    pastCertificates: past.map(([certificate, capabilities]) => ({ certificate, capabilities })),
  };
}

export const create = (device, options) => outcome(device, () => device.createUser(options));

/** The outcome of creating the last type, after the others. */
export function creating(apiLevel, options, ...types) {
  const device = deviceOn(apiLevel, options);
  for (const type of types.slice(0, -1)) device.createUser({ type });
  return create(device, { type: types.at(-1) });
}

/**
 * The device less the two things that no file shows: that kept data is not installed while its code is in memory,
 * and that a user with `installed=true` for it has no folder.
 */
export function asFilesTell(device) {
  const snapshot = device.toJSON();
  for (const saved of snapshot.packages) {
    if (saved.status === 'lingering') saved.status = 'data-only';
    saved.dataFor = [...new Set([...saved.dataFor, ...saved.installedFor])];
  }
  return Device.fromJSON(snapshot);
}
