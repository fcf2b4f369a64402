// Scripts of shell commands, with what each release's own services printed and what they then held.
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, it } from 'vitest';
import { FormatError, deviceFromAdb } from '../../src/files/index.js';
import { adbShell } from '../../src/shell/index.js';
import { outcome } from '../support/device.js';
import { swept, sweptLevels } from '../support/random.js';
import { comparableText, faultsOfDump, identitiesOf } from '../support/shell-output.js';
import { comparable, packageTable, userTable } from '../support/tables.js';
import { certificatesOfTraces, firstBoot, perform, shellTracesIn } from '../support/traces.js';
import { levelsFrom } from '../support/vectors.js';

const HEX = certificatesOfTraces();
const WHOLE_DUMP = /^dumpsys package(?: packages)?$/;

function readBack(outputs) {
  try {
    return identitiesOf(deviceFromAdb(outputs).device);
  } catch (error) {
    if (error instanceof FormatError) return 'refused';
    throw error;
  }
}

/** `packageDump` is that side's output of the step before, if that was a dump of all packages. */
function comparableOutput(command, { stdout, stderr, exitCode }, packageDump = 'package:android uid:1000') {
  const common = { stderr: comparableText(stderr), exitCode };
  if (!command.startsWith('dumpsys')) return { ...common, stdout: comparableText(stdout) };
  const outputs = command === 'dumpsys user' ? { packages: packageDump, users: stdout } : { packages: stdout };
  return { ...common, readBack: readBack(outputs) };
}

/** Android stores no name for user 0, and shows a resource in its place. The lists that it prints are compared whole. */
const withoutNameOfUserZero = (users) => users.map(({ name, ...rest }) => (rest.id === 0 ? rest : { ...rest, name }));

/**
 * Android makes an empty data folder at an `install-existing` of kept data, though the user does not get the app. The
 * model departs from that on purpose, so `dataFor` is left out of a row while Android has such a folder.
 */
function withoutStrayFolders(packages, packagesBefore) {
  return packages.map(({ dataFor, ...row }) => {
    const before = packagesBefore.find(({ packageName }) => packageName === row.packageName);
    const isStray = (userId) => !row.installedFor.includes(userId) && !before?.dataFor?.includes(userId);
    return dataFor.some(isStray) ? row : { ...row, dataFor };
  });
}

/** Our rows, with only the fields that Android's rows state. */
function statedFieldsOf(rows, androidRows) {
  const isStated = (field, index) => androidRows[index] === undefined || field in androidRows[index];
  return rows.map((row, index) => Object.fromEntries(Object.entries(row).filter(([field]) => isStated(field, index))));
}

/** Runs a script, and yields for each step the pairs of values that must be equal, ours first. */
function* comparisonsOf({ api, steps }, shell) {
  let device;
  let users;
  let packages = [];
  let dumps = {};
  for (const [index, { call, reply }] of steps.entries()) {
    const { op, command } = call;
    const where = `step ${index}: ${command ?? JSON.stringify(call)}`;
    if (op === 'reset') {
      device = firstBoot(api, call, HEX);
    } else if (op === 'shell') {
      const ours = shell(device, command);
      if (command.startsWith('dumpsys')) yield [where, faultsOfDump(ours.stdout, reply.stdout), []];
      yield [where, comparableOutput(command, ours, dumps.ours), comparableOutput(command, reply, dumps.android)];
      dumps = WHOLE_DUMP.test(command) ? { ours: ours.stdout, android: reply.stdout } : {};
    } else {
      yield [where, outcome(device, () => perform(device, call, HEX)) === 'ok', reply.result === 'ok'];
      dumps = {};
    }

    // A table that is absent has not changed.
    users = reply.users ?? users;
    if (reply.packages !== undefined) packages = comparable(withoutStrayFolders(reply.packages, packages));
    const androidUsers = withoutNameOfUserZero(users);
    yield [where, statedFieldsOf(userTable(device), androidUsers), androidUsers];
    yield [where, statedFieldsOf(packageTable(device, HEX), packages), packages];
  }
}

function firstDifference(trace, shell = adbShell) {
  for (const [where, ours, android] of comparisonsOf(trace, shell)) {
    if (!isDeepStrictEqual(ours, android)) return { where, ours, android };
  }
  return undefined;
}

it.each(shellTracesIn('traces', 1, sweptLevels(levelsFrom(24), 4)))('API $api: random script $seed', (trace) => {
  expect(firstDifference(trace)).toBeUndefined();
});

it.each(shellTracesIn('cases', 1, swept(levelsFrom(24), 3)))('API $api: $theme', (trace) => {
  expect(firstDifference(trace)).toBeUndefined();
});

describe('the comparison', () => {
  // A fixed script, so that every fault has a line to spoil whatever the seed is.
  const trace = shellTracesIn('cases', Infinity, [35]).find(({ theme }) => theme === 'apps');

  const inOutput = (pattern, replacement) => (device, command) => {
    const result = adbShell(device, command);
    return { ...result, stdout: result.stdout.replace(pattern, replacement) };
  };

  it('passes the script with no fault', () => {
    expect(firstDifference(trace)).toBeUndefined();
  });

  it.each([
    ['a row that is missing', inOutput(/^package:org\.demo\.de\n/m, '')],
    ['a row that is there twice', inOutput(/^package:org\.demo\.de\n/m, '$&$&')],
    ['a last line with no line break', inOutput(/^Success\n$/, 'Success')],
    ['one space before installer=', inOutput('  installer=', ' installer=')],
    ['wrong flags of a user', inOutput(/(?<=^\tUserInfo\{10:\w*:)\w+/m, '10')],
    ['a wrong type in the verbose list', inOutput('type=full.GUEST', 'type=full.DEMO')],
    ['the id key of another release', inOutput(/^ {4}appId=/gm, '    userId=')],
    ['a wrong app id', inOutput('appId=10002\n', 'appId=10092\n')],
    ['a wrong indent', inOutput(/^ {4}codePath=/m, '     codePath=')],
    ['two lines in the wrong order', inOutput(/^( {4}pkg=.*\n)( {4}codePath=.*\n)/m, '$2$1')],
    ['a line that Android does not print', inOutput(/^ {4}codePath=/m, '    uid=1\n$&')],
    ['a line under the wrong heading', inOutput('Frozen packages:', 'Features:')],
    ['no line Features:', inOutput('Features:\n', '')],
    ['no sdkVersion=', inOutput(/^ {4}sdkVersion=.*\n/m, '')],
    ['no flags=', inOutput(/^ {4}flags=.*\n/gm, '')],
    ['no dataDir=', inOutput(/^ +dataDir=.*\n/gm, '')],
    ['no shared users', inOutput(/^Shared users:\n(?: .*\n)+/m, '')],
    ['no type in dumpsys user', inOutput(/^ {4}Type: .*\n/gm, '')],
    ['a flag of identity that is lost', inOutput(/ PRIVILEGED /g, ' ')],
    ['a wrong state of a user', inOutput('installed=false', 'installed=true')],
    ['a wrong serial number', inOutput('serialNo=10', 'serialNo=12')],
    ['a wrong exit code', (device, command) => ({ ...adbShell(device, command), exitCode: 0 })],
    ['text on stderr', (device, command) => ({ ...adbShell(device, command), stderr: 'Warning\n' })],
    [
      'a command that changes more than it says',
      (device, command) => {
        if (command === 'cmd user list') device.createUser();
        return adbShell(device, command);
      },
    ],
  ])('fails for %s', (_, faultyShell) => {
    expect(firstDifference(trace, faultyShell)?.where).toMatch(/^step \d+: (?:pm|cmd|dumpsys) /);
  });
});
