// Replays what Android's own services were asked. test/vectors/README.md describes the files of traces.
import { Device } from '../../src/index.js';
import { swept } from './random.js';
import { LEVELS, lines } from './vectors.js';

/** `{"api":19,"name":"users 1",…` */
const LEVEL_OF_TRACE = /"api":\s*(\d+)/;

/** The files are large, so only the rows that are picked are parsed. The short run has `count` of them for each level. */
function picked(rows, count, levels = LEVELS) {
  const levelOf = (row) => Number(LEVEL_OF_TRACE.exec(row)[1]);
  const rowsOf = (level) => rows.filter((row) => levelOf(row) === level);
  return levels.flatMap((level) => swept(rowsOf(level), count)).map((row) => JSON.parse(row));
}

/** The traces of a file, each with `hex`, the certificates by label. */
export function tracesIn(name, count) {
  const [heading, ...rows] = lines(`framework/${name}-traces.jsonl.gz`);
  const { certificates: hex } = JSON.parse(heading);
  return picked(rows, count).map((trace) => ({ ...trace, hex }));
}

/** The scripts of shell commands. `name` is `traces` for the random ones, and `cases` for the written ones. */
export const shellTracesIn = (name, count, levels) => picked(lines(`framework/shell-${name}.jsonl.gz`), count, levels);

/** The hex of each certificate that Android's services were run with, by its label. */
export const certificatesOfTraces = () => JSON.parse(lines('framework/device-traces.jsonl.gz')[0]).certificates;

function specOf({ certificates, pastCertificates, ...rest }, hex) {
  return {
    ...rest,
    certificates: certificates.map((label) => hex[label]),
    pastCertificates: pastCertificates?.map((past) => ({ ...past, certificate: hex[past.certificate] })),
  };
}

/** The device of a `reset`. On a phone, the system apps come with a boot. */
export function firstBoot(apiLevel, { image = [], maxUsers, lowRam, headless }, hex) {
  const device = new Device({
    apiLevel,
    seed: 'trace',
    platformCertificates: [hex.platform],
    maxUsers,
    lowRam,
    headless,
  });
  for (const app of image) device.install({ ...specOf(app, hex), system: true });
  if (image.length > 0) device.reboot();
  return device;
}

/** Makes any other call. */
export function perform(device, call, hex) {
  const { op, name, userId, keepData, deleteSystemApp, type, parentId, callingUserId } = call;
  const calls = {
    install: () => device.install(specOf(call.app, hex), { userId }),
    installExisting: () => device.installExisting(name, { userId }),
    uninstall: () => device.uninstall(name, { userId, keepData, deleteSystemApp }),
    createUser: () => device.createUser({ type, name, parentId, callingUserId }),
    removeUser: () => device.removeUser(userId, { callingUserId }),
    setUserRestriction: () => device.setUserRestriction(userId, call.restriction, call.value),
    reboot: () => device.reboot(),
    upgrade: () => device.upgrade(call.apiLevel ?? call.api),
    androidId: () => device.settings.getString(call.table ?? 'secure', 'android_id', { packageName: name, userId }),
  };
  return calls[op]();
}
