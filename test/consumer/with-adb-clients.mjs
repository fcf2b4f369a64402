// Drives two real adb clients from adbShell. Each parses Android's text with its own code.
import assert from 'node:assert/strict';
import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import { Socket } from 'node:net';
import { Device } from 'android-identity';
import { adbShell } from 'android-identity/shell';

// Neither client may reach or start an adb server. A client can swallow the error, so each attempt is also recorded.
const attempts = [];
const forbid = (name) => () => {
  attempts.push(name);
  throw new Error(`a client called ${name}`);
};
Socket.prototype.connect = forbid('connect');
for (const name of ['spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync']) {
  childProcess[name] = forbid(name);
}
syncBuiltinESMExports();

const { ADB } = await import('appium-adb');
const { PackageManager } = await import('@yume-chan/android-bin');

/** Mail is in user 0 and in the work profile 10, and chat in the profile alone. */
function phoneOn(apiLevel) {
  const device = new Device({ apiLevel });
  device.createUser({ type: 'managed' });
  device.install({ packageName: 'org.demo.mail' });
  device.installExisting('org.demo.mail', { userId: 10 });
  device.install({ packageName: 'org.demo.chat' }, { userId: 10 });
  return device;
}

async function useAppium(device) {
  const adb = new ADB();
  adb.shell = async (command) => {
    const { stdout, stderr, exitCode } = adbShell(device, command);
    if (exitCode !== 0) throw new Error(stderr || stdout);
    return stdout.trim();
  };
  const namesFor = async (user) =>
    (await adb.listInstalledPackages({ user })).map(({ appPackage }) => appPackage).sort();
  assert.deepEqual(await namesFor('0'), ['android', 'org.demo.mail']);
  assert.deepEqual(await namesFor('10'), ['android', 'org.demo.chat', 'org.demo.mail']);
}

async function useYumeChan(device) {
  const spawn = async (command) => {
    const { stdout, stderr } = adbShell(device, command);
    return { output: new Blob([stdout, stderr]).stream() };
  };
  const pm = new PackageManager({ canUseFeature: (name) => name === 'cmd', subprocess: { noneProtocol: { spawn } } });
  async function uidsFor(user) {
    const uids = {};
    const apps = pm.listPackages({ user, listThirdParty: true, showUid: true, showSourceDir: true });
    for await (const { packageName, uid } of apps) uids[packageName] = uid;
    return uids;
  }

  assert.deepEqual(await uidsFor(10), { 'org.demo.mail': 1010000, 'org.demo.chat': 1010001 });
  await pm.uninstall('org.demo.mail', { user: 10 });
  assert.deepEqual(await uidsFor(10), { 'org.demo.chat': 1010001 });
  assert.equal(device.uidOf('org.demo.mail'), 10000);
  await assert.rejects(pm.uninstall('org.demo.mail', { user: 10 }), /Failure \[not installed for 10\]/);
}

for (const apiLevel of [26, 28, 30, 33, 35, 37]) {
  await useAppium(phoneOn(apiLevel));
  await useYumeChan(phoneOn(apiLevel));
}
assert.deepEqual(attempts, []);
console.log('appium-adb and @yume-chan/android-bin get the right answers from adbShell.');
