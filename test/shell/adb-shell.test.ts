// What holds for every command: how a line is read, and that what is not modelled is refused and changes nothing.
import { describe, expect, it } from 'vitest';
import { deviceFromAdb, deviceFromFiles } from '../../src/files/index.js';
import { Device } from '../../src/index.js';
import { adbShell } from '../../src/shell/index.js';
import { APP, deviceOn, thrown, withTwoUsers } from '../support/device.js';
import { NEWEST } from '../support/vectors.js';

describe('the words of a line', () => {
  function nameCreatedBy(command) {
    const device = deviceOn(NEWEST);
    expect(adbShell(device, command).stdout).toBe('Success: created user id 10\n');
    return device.users.get(10).name;
  }

  // Each name is what `sh -c "printf %s WORD"` prints.
  it.each([
    [String.raw`"Second user"`, 'Second user'],
    [String.raw`'Second user'`, 'Second user'],
    [String.raw`Second\ user`, 'Second user'],
    [String.raw`Ann"'"s' 'own`, "Ann's own"],
    [String.raw`"a \"b\" \\ \$c \d"`, String.raw`a "b" \ $c \d`],
    [String.raw`'a | $b; \c'`, String.raw`a | $b; \c`],
    [String.raw`a#b~c`, 'a#b~c'],
    ['Zoë😀', 'Zoë😀'],
    ['A\\\nnn', 'Ann'],
    ['\t Ann  \n', 'Ann'],
  ])('reads %j as %j', (word, name) => {
    expect(nameCreatedBy(`pm create-user ${word}`)).toBe(name);
  });

  it('takes the words of an array as they are', () => {
    expect(nameCreatedBy(['pm', 'create-user', '"$A" | b'])).toBe('"$A" | b');
  });
});

describe('what is not modelled', () => {
  const UNINSTALL = `pm uninstall ${APP}`;

  it.each([
    [`${UNINSTALL} | cat`, `the shell's syntax "|"`],
    [`${UNINSTALL}; ls`, `the shell's syntax ";"`],
    [`${UNINSTALL} && ls`, `the shell's syntax "&"`],
    [`${UNINSTALL} 2>/dev/null`, `the shell's syntax ">"`],
    [`${UNINSTALL}\nls`, "the shell's syntax"],
    [`${UNINSTALL} # now`, `the shell's syntax "#"`],
    ['pm uninstall $APP', `the shell's syntax "$"`],
    ['pm uninstall "$APP"', `the shell's syntax "$"`],
    ['pm uninstall `cat app`', 'syntax "`"'],
    ['pm uninstall org.demo.*', `the shell's syntax "*"`],
    [`pm uninstall "${APP}`, "the shell's syntax"],
    ['', 'the command ""'],
    [`adb shell ${UNINSTALL}`, 'Pass only what follows `adb shell`'],
    ['cmd package install /data/local/tmp/app.apk', 'call `device.install`'],
    [`pm clear ${APP}`, 'the command "pm clear'],
    ['pm list features', 'the command "pm list features"'],
    ['dumpsys battery', 'the command "dumpsys battery"'],
    [`pm uninstall --versionCode 1 ${APP}`, 'the option "--versionCode"'],
    [`${UNINSTALL} --user 10`, 'the further argument "--user"'],
    ['pm uninstall', 'too few arguments'],
    ['pm list packages --user', '--user with no value'],
    [`pm uninstall --user current ${APP}`, '"current" in place of a number'],
    ['pm remove-user 99999999999', 'in place of a number'],
    ['pm create-user --guest --managed Ann', '--guest together with --managed'],
    ['pm create-user --profileOf 0 Ann', '--profileOf for a secondary user'],
    ['pm create-user --user-type android.os.usertype.profile.COMMUNAL Ann', 'the type'],
    ["pm create-user ''", 'an empty name'],
    ['dumpsys package permissions', 'the section "permissions"'],
    ['getprop ro.product.model', 'the property "ro.product.model"'],
    ['settings get global adb_enabled', 'the setting "global adb_enabled"'],
    ['settings get --user 77 secure android_id', 'the user 77'],
    ['ps', '`ps` without -A'],
    ['cat /proc/self/status', 'the file "/proc/self/status"'],
    ['cat /proc/1/status', "the system's own process 1"],
  ])('refuses %j', (command, cause) => {
    const device = withTwoUsers(NEWEST);
    const before = JSON.stringify(device);
    const error = thrown(() => adbShell(device, command));
    expect(error).toBeInstanceOf(RangeError);
    expect(error.message).toMatch(/^adbShell does not model .+\. It (?:models|runs) /s);
    expect(error.message).toContain(cause);
    expect(JSON.stringify(device)).toBe(before);
  });

  it('lists every command for one that it does not know', () => {
    const { message } = thrown(() => adbShell(new Device(), 'ls'));
    for (const name of ['pm list packages [-f]', 'dumpsys user', 'am force-stop'])
      expect(message).toContain(`\n  ${name}`);
  });

  it('refuses a release before API 24', () => {
    expect(() => adbShell(deviceOn(23), 'pm list users')).toThrow(/does not model API 23\. It models API 24 and later/);
    expect(adbShell(deviceOn(24), 'pm list users').exitCode).toBe(0);
  });

  it('refuses an unknown type of user under no_add_user, which Android and the model check in different orders', () => {
    const device = deviceOn(30);
    device.setUserRestriction(0, 'no_add_user', true);
    const command = 'pm create-user --profileOf 0 --user-type android.os.usertype.profile.CLONE Twin';
    expect(() => adbShell(device, command)).toThrow(/does not model a type that the release lacks/);
  });

  it.each([
    [() => adbShell({ apiLevel: 35 }, 'pm list users'), /device: expected a Device/],
    [() => adbShell(new Device()), /command: expected a string or an array of strings, got undefined/],
    [() => adbShell(new Device(), ['pm', 'remove-user', 10]), /command\[2\]: expected a string/],
  ])('names an argument of the wrong type', (call, message) => {
    expect(call).toThrow(TypeError);
    expect(call).toThrow(message);
  });
});

it('changes the device through its methods, so that events are sent', () => {
  const device = withTwoUsers(35);
  const events = [];
  for (const name of ['user-added', 'user-removed', 'package-added', 'package-removed']) {
    device.on(name, ({ userId }) => events.push(`${name} ${userId}`));
  }
  const commands = [
    'pm create-user Ann',
    `pm install-existing --user 11 ${APP}`,
    `pm uninstall --user 11 ${APP}`,
    'pm remove-user 11',
  ];
  for (const command of commands) adbShell(device, command);
  expect(events).toEqual(['user-added 11', 'package-added 11', 'package-removed 11', 'user-removed 11']);
});

describe('a name stays text', () => {
  const LISTS = ['pm list users', 'cmd user list -v', 'dumpsys user'];

  it.each(
    ['Ann:10}\n\tUserInfo{99:Eve', 'Ann\r99: id=99', 'Ann\u2028  UserInfo{99:Eve:13} serialNo=99'].flatMap((name) =>
      LISTS.map((command) => [name, command]),
    ),
  )('refuses to print the line break in %j, in %s', (name, command) => {
    const device = deviceOn(35);
    device.createUser({ name });
    expect(() => adbShell(device, command)).toThrow(/which has a line break/);
  });

  it.each(
    ['a:b', 'Ann:13} running', 'Ann, flags=ADMIN', '(parentId=0)', 'Packages:'].flatMap((name) =>
      LISTS.map((command) => [name, command]),
    ),
  )('prints %j in %s so that it reads back', (name, command) => {
    const device = deviceOn(35);
    device.createUser({ name });
    const users = adbShell(device, command).stdout;
    const loaded = deviceFromAdb({ packages: 'package:android uid:1000', users }, { apiLevel: 35 }).device;
    expect(loaded.users.list().slice(1)).toEqual(device.users.list().slice(1));
  });

  it.each(['pm install-existing', 'pm uninstall', 'dumpsys package'])(
    'does not let %s echo a line break',
    (command) => {
      const words = [...command.split(' '), 'org.demo\nSuccess'];
      expect(() => adbShell(deviceOn(28), words)).toThrow(/which has a line break/);
    },
  );

  it('refuses a name that would make a row read as another', () => {
    const device = deviceOn(35);
    device.createUser({ name: 'Ann:0} serialNo=99' });
    expect(() => adbShell(device, 'cmd user list -v')).toThrow(/a user's name that reads back/);
  });

  it.each(['pm list packages', 'dumpsys package'])(
    "does not let a loaded package's name forge a line of %s",
    (command) => {
      const xml = '<packages><package name="a.b uid:0&#10;package:c.d" userId="10000"/></packages>';
      const { device } = deviceFromFiles({ 'packages.xml': xml }, { apiLevel: 35 });
      expect(() => adbShell(device, command)).toThrow(/a name that fits one column/);
    },
  );
});
