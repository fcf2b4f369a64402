// A short way to write calls on a device, as in `install x 10; uninstall x keep; reboot`.
//
//   install x [user] [words]     `@` is a shared user, `t27` a target SDK and `max32` a sharedUserMaxSdkVersion.
//                                `a>b` is key b after key a, and `a!>b` bars a from the shared user. The default key is a.
//   image x [words]              The same for a system app, with a boot. `privileged` puts it in priv-app.
//   existing x user              installExisting
//   uninstall x [user] [keep] [sys]
//   create [type], remove user, reboot, upgrade level, reset
import { formatPackagesList, parsePackagesList } from '../../src/files/index.js';
import { deviceOn, outcome, restored } from './device.js';

export const nameOf = (letter) => `org.demo.${letter}`;
const numberAfter = (prefix, words) =>
  words
    .map((word) => word.match(`^${prefix}(\\d+)$`)?.[1])
    .map(Number)
    .find(isFinite);

function specOf(letter, words) {
  const keys = (words.find((word) => /^(?:[a-e]!?>)*[a-e]$/.test(word)) ?? 'a').split('>');
  const signer = keys.pop();
  return {
    packageName: nameOf(letter),
    certificates: [signer.repeat(2)],
    pastCertificates: keys.map((key) => ({ certificate: key[0].repeat(2), capabilities: key.endsWith('!') ? 21 : 23 })),
    sharedUserId: words.includes('@') ? 'org.demo.shared' : words.find((word) => word.startsWith('android.uid.')),
    sharedUserMaxSdkVersion: numberAfter('max', words),
    targetSdk: numberAfter('t', words),
    privileged: words.includes('privileged') ? true : undefined,
  };
}

function perform(device, step) {
  const [verb, subject, ...words] = step.split(' ');
  const userId = numberAfter('', words);
  const calls = {
    install: () => device.install(specOf(subject, words), { userId }),
    image() {
      device.install({ ...specOf(subject, words), system: true, privileged: words.includes('privileged') });
      device.reboot();
    },
    existing: () => device.installExisting(nameOf(subject), { userId }),
    uninstall: () =>
      device.uninstall(nameOf(subject), {
        userId,
        keepData: words.includes('keep'),
        deleteSystemApp: words.includes('sys'),
      }),
    create: () => device.createUser({ type: subject }),
    remove: () => device.removeUser(Number(subject)),
    reset: () => device.factoryReset(),
    reboot: () => device.reboot(),
    upgrade: () => device.upgrade(Number(subject)),
  };
  calls[verb]();
}

/** Runs a script on a new device, through a snapshot at each step. Only the last step may be refused, which `result` tells. */
export function play(apiLevel, script, options) {
  const steps = script.split('; ');
  const last = steps.pop();
  let device = deviceOn(apiLevel, { platformCertificates: ['ee'], ...options });
  for (const step of steps) {
    perform(device, step);
    device = restored(device);
  }
  const result = outcome(device, () => perform(device, last));
  return { result, device: restored(device) };
}

const usersFor = (device, call) =>
  device.users
    .list()
    .map(({ id }) => id)
    .filter((userId) => outcome(device, () => call(userId)) === 'ok');

export const usersWithApp = (device, letter) => usersFor(device, (userId) => device.uidOf(nameOf(letter), { userId }));

export const usersWithFolder = (device, letter) =>
  usersFor(device, (userId) => device.dataOwnership(nameOf(letter), { userId }));

export const seinfoOf = (device, letter) =>
  parsePackagesList(formatPackagesList(device)).find(({ packageName }) => packageName === nameOf(letter))?.seinfo;

/** One case for each level, from `{ 29: a, 30: b }`. Levels on both sides of a change pin the level of that change. */
export const onLevels = (rows) =>
  rows.flatMap(([rule, script, byLevel]) =>
    Object.entries(byLevel).map(([level, expected]) => ({ rule, script, apiLevel: Number(level), expected })),
  );
