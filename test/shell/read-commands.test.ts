// The commands that could not be run on Android's code. Each title or comment names the source that was read.
import { describe, expect, it } from 'vitest';
import { deviceFromAdb, formatProcStatus, formatPs, parseProcStatus, parsePs } from '../../src/files/index.js';
import { adbShell } from '../../src/shell/index.js';
import { APP, OTHER, deviceOn, withTwoUsers } from '../support/device.js';
import { NEWEST, levelsFrom } from '../support/vectors.js';

const printed = (stdout, exitCode = 0) => ({ stdout, stderr: '', exitCode });
const failed = (stderr) => ({ stdout: '', stderr, exitCode: 1 });

describe('getprop', () => {
  // PLATFORM_VERSION of each release's first tag. Android 12L calls itself 12.
  const VERSIONS = ['7.0', '7.1', '8.0.0', '8.1.0', '9', '10', '11', '12', '12', '13', '14', '15', '16', '17'];

  it.each(levelsFrom(24))('gives the level and the version of API %i', (apiLevel) => {
    const device = deviceOn(apiLevel);
    expect(adbShell(device, 'getprop ro.build.version.sdk')).toEqual(printed(`${apiLevel}\n`));
    expect(adbShell(device, 'getprop ro.build.version.release')).toEqual(printed(`${VERSIONS[apiLevel - 24]}\n`));
  });

  it('does not guess the version of a later level', () => {
    const device = deviceOn(NEWEST + 1);
    expect(adbShell(device, 'getprop ro.build.version.sdk').stdout).toBe(`${NEWEST + 1}\n`);
    expect(() => adbShell(device, 'getprop ro.build.version.release')).toThrow(/does not model the version/);
  });
});

describe('am get-current-user', () => {
  it('is user 0, or the main user of a headless device', () => {
    expect(adbShell(withTwoUsers(24), 'am get-current-user')).toEqual(printed('0\n'));
    expect(adbShell(deviceOn(34, { headless: true }), 'am get-current-user')).toEqual(printed('10\n'));
  });

  it('is not known on a headless device with no main user', () => {
    expect(() => adbShell(deviceOn(33, { headless: true }), 'am get-current-user')).toThrow(/the current user/);
  });
});

describe('settings get secure android_id', () => {
  // SettingsProvider.isNewSsaidSetting is false for a caller below FIRST_APPLICATION_UID.
  it.each([25, 26, NEWEST])('gives the shell what the system reads, on API %i', (apiLevel) => {
    const device = withTwoUsers(apiLevel);
    const idOf = (userId) => printed(`${device.androidId('android', { userId })}\n`);
    expect(idOf(0)).not.toEqual(idOf(10));
    expect(adbShell(device, 'settings get secure android_id')).toEqual(idOf(0));
    expect(adbShell(device, 'settings get --user 10 secure android_id')).toEqual(idOf(10));
    expect(adbShell(device, 'settings --user 10 get secure android_id')).toEqual(idOf(10));
  });

  it('makes up no id for a loaded device', () => {
    const { device } = deviceFromAdb({ packages: 'package:android uid:1000' }, { apiLevel: 35 });
    expect(() => adbShell(device, 'settings get secure android_id')).toThrow(/source of this loaded device lacks/);
  });
});

describe('processes', () => {
  function running(apiLevel) {
    const device = withTwoUsers(apiLevel, {}, [APP, OTHER]);
    const pids = {
      main: device.startProcess(APP).pid,
      sync: device.startProcess(APP, { processName: ':sync' }).pid,
      ofUserTen: device.startProcess(APP, { userId: 10 }).pid,
      other: device.startProcess(OTHER).pid,
    };
    return { device, ...pids };
  }
  const pidsOn = (device) => device.processes.list().map(({ pid }) => pid);

  it.each([
    [25, 'ps'],
    [26, 'ps -A'],
  ])('lists them on API %i with %s', (apiLevel, command) => {
    const { device } = running(apiLevel);
    const result = adbShell(device, command);
    expect(result).toEqual(printed(formatPs(device)));
    expect(parsePs(result.stdout).map(({ uid }) => uid)).toEqual([10000, 10000, 1010000, 10001]);
  });

  it("takes -A for a pid up to API 25, as toolbox's ps_main does", () => {
    expect(adbShell(deviceOn(25), 'ps -A')).toEqual(failed("bad pid '-A'\n"));
  });

  it("finds the pids of a whole name in every user, and exits with 1 for none, as toybox's pidof does", () => {
    const { device, main, sync, ofUserTen } = running(NEWEST);
    expect(adbShell(device, `pidof ${APP}`)).toEqual(printed(`${main} ${ofUserTen}\n`));
    expect(adbShell(device, `pidof ${APP}:sync`)).toEqual(printed(`${sync}\n`));
    expect(adbShell(device, 'pidof org.demo')).toEqual(printed('', 1));
  });

  it('prints the status of a process until it has ended', () => {
    const { device, ofUserTen: pid } = running(NEWEST);
    const command = `cat /proc/${pid}/status`;
    const { stdout } = adbShell(device, command);
    expect(stdout).toBe(formatProcStatus(device.processes.list().find((each) => each.pid === pid)));
    expect(parseProcStatus(stdout)).toMatchObject({ pid, uid: 1010000 });

    device.killProcess(pid);
    expect(adbShell(device, command)).toEqual(failed(`cat: /proc/${pid}/status: No such file or directory\n`));
  });

  it('stops an app in one user, or without --user in all, as ActivityManagerShellCommand.runForceStop does', () => {
    const { device, main, sync, other } = running(NEWEST);
    expect(adbShell(device, `am force-stop --user 10 ${APP}`)).toEqual(printed(''));
    expect(pidsOn(device)).toEqual([main, sync, other]);

    device.startProcess(APP, { userId: 10 });
    device.startProcess(APP, { isolated: true });
    expect(adbShell(device, `am force-stop ${APP}`)).toEqual(printed(''));
    expect(adbShell(device, 'am force-stop org.demo.none')).toEqual(printed(''));
    expect(pidsOn(device)).toEqual([other]);
  });
});

describe('the program pm of API 24 to 27, by its Pm.java', () => {
  it.each(levelsFrom(24, 27))('has the commands that `cmd package` lacks, on API %i', (apiLevel) => {
    const device = withTwoUsers(apiLevel);
    expect(adbShell(device, 'pm get-max-users')).toEqual(printed('Maximum supported users: 4\n'));
    expect(adbShell(device, `pm path --user 10 ${APP}`).stdout).toMatch(/^package:\/data\/app\/.+\.apk\n$/);
    expect(adbShell(device, 'pm path org.demo.none')).toEqual(printed('', 1));
    expect(adbShell(device, 'pm remove-user 10')).toEqual(printed('Success: removed user\n'));
    expect(adbShell(device, 'pm remove-user 10')).toEqual(failed("Error: couldn't remove user id 10\n"));
    expect(adbShell(device, 'pm list users')).toEqual(printed('Users:\n\tUserInfo{0:Owner:13} running\n'));
  });

  it.each([
    [24, 1],
    [26, 1],
    [27, 0],
  ])('creates a user on API %i, and exits with %i', (apiLevel, exitCode) => {
    const device = deviceOn(apiLevel, { maxUsers: 2 });
    expect(adbShell(device, 'pm create-user Ann')).toEqual(printed('Success: created user id 10\n', exitCode));
    expect(adbShell(device, 'pm create-user Bo')).toEqual(failed("Error: couldn't create User.\n"));
  });

  it('does not know install-existing, which `cmd package` has from API 26', () => {
    const device = withTwoUsers(27);
    expect(adbShell(device, `pm install-existing ${APP}`)).toEqual(
      failed("Error: unknown command 'install-existing'\n"),
    );
    expect(adbShell(device, `cmd package install-existing ${APP}`).exitCode).toBe(0);
  });
});
