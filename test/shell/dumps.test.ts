// `deviceFromAdb` reads the shell's dumps back to the same packages and users.
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { deviceFromAdb, deviceFromBugreport, loadDevice } from '../../src/files/index.js';
import { Device } from '../../src/index.js';
import { adbShell } from '../../src/shell/index.js';
import { APP, asFilesTell } from '../support/device.js';
import { packageRecord, serviceIn } from '../support/dumps.js';
import { answer, nextCall } from '../support/random-calls.js';
import { FUZZ_TIMEOUT, SEED, generator, rounds, sweptLevels } from '../support/random.js';
import { SAMPLES, noSamples, sample } from '../support/samples.js';
import { faultsOfDump, identitiesOf } from '../support/shell-output.js';
import { WRITTEN_LEVELS, levelsFrom, vectorPath } from '../support/vectors.js';

const stdoutOf = (device, command) => adbShell(device, command).stdout;

/** The identities of `device`, less what Android's own dumps of `original` would not tell either. */
function dumpedIdentitiesOf(device, original) {
  const { apiLevel, users, packages } = identitiesOf(device);
  for (const user of users) {
    // Android stores no name for user 0, and does not print the parent of a restricted profile.
    if (user.id === 0) delete user.name;
    if (user.type === 'restricted') delete user.parentId;
  }
  for (const [packageName, app] of Object.entries(packages)) {
    const installed = original.packages.get(packageName);
    // A dump has no manifest of kept data, and has a number for an app whose spec had no target.
    if (installed === undefined) delete app.privileged;
    if (installed?.targetSdk === undefined) delete app.targetSdk;
    // Up to API 34 it does not show the data that one user kept.
    if (apiLevel < 35) delete app.listedFor;
  }
  return { apiLevel, users, packages };
}

/** What `deviceFromAdb` makes of a device's dumps, and what it should. */
function roundTripOf(device) {
  const outputs = { packages: stdoutOf(device, 'dumpsys package'), users: stdoutOf(device, 'dumpsys user') };
  const { device: loaded, warnings } = deviceFromAdb(outputs);
  return {
    read: { ...dumpedIdentitiesOf(loaded, device), warnings },
    expected: { ...dumpedIdentitiesOf(device, device), warnings: [] },
  };
}

it.each(sweptLevels(levelsFrom(24), 2))(
  `reads back a random device of API %i (FUZZ_SEED=${SEED})`,
  (apiLevel) => {
    const random = generator(SEED * 400 + apiLevel);
    for (let run = 0; run < rounds(6, 2); run++) {
      // On a headless device a profile can have any parent, which a dump names only from API 31.
      const device = new Device({ apiLevel, maxUsers: 5, headless: apiLevel >= 31 && run % 2 === 1, seed: `${run}` });
      for (let round = 0; round < 5; round++) {
        for (let step = 0; step < 50; step++) answer(device, nextCall(random, device, true));
        const { read, expected } = roundTripOf(asFilesTell(device));
        expect(read).toEqual(expected);
      }
    }
  },
  FUZZ_TIMEOUT,
);

const LEVELS_WITH_FILES = WRITTEN_LEVELS.filter((level) => level >= 24);

it.each(sweptLevels(LEVELS_WITH_FILES, 2))('reads back the device in the files that API %i wrote', async (apiLevel) => {
  const { device } = await loadDevice(vectorPath(`written/${apiLevel}/system`));
  const { read, expected } = roundTripOf(device);
  expect(read).toEqual(expected);
});

describe.skipIf(noSamples)('a real device', () => {
  it.each(['sailfish-10/bugreport-cut.txt', 'atv-14/bugreport-cut.txt', 'redroid-8.1', 'emulator-16'])(
    'reads back from the dumps of %s',
    async (path) => {
      const { device } = await loadDevice(join(SAMPLES, path));
      const { read, expected } = roundTripOf(device);
      expect(read).toEqual(expected);
    },
  );

  it.each(['sailfish-10', 'atv-14'])('prints the lines that %s printed itself', (name) => {
    const report = sample(`${name}/bugreport-cut.txt`);
    const { device } = deviceFromBugreport(report);
    for (const service of ['package', 'user']) {
      // A loaded device does not know which apps are disabled, and prints the default state.
      const real = serviceIn(report, service)
        .toString()
        .replace(/ enabled=\d /g, ' enabled=0 ');
      expect(faultsOfDump(stdoutOf(device, `dumpsys ${service}`), real)).toEqual([]);
    }
  });
});

describe('a loaded device', () => {
  const record = packageRecord(34, { name: APP, appId: 10007 }, true);
  const fromDump = (text) => deviceFromAdb({ packages: `Packages:\n${text}` }).device;
  const fromList = () => deviceFromAdb({ packages: `package:${APP} uid:10007` }, { apiLevel: 34 }).device;

  it.each([
    ['an app that is hidden for the user', record.replace('hidden=false', 'hidden=true'), `package:${APP}\n`],
    ['a static library', record.replace('privateFlags=[', '$& STATIC_SHARED_LIBRARY'), ''],
  ])('does not list %s, and its dump keeps that fact', (_, text, listOfKnown) => {
    const device = fromDump(text);
    for (const each of [device, deviceFromAdb({ packages: stdoutOf(device, 'dumpsys package') }).device]) {
      expect(stdoutOf(each, 'pm list packages --user 0')).toBe('');
      expect(stdoutOf(each, 'pm list packages -u --user 0')).toBe(listOfKnown);
      expect(adbShell(each, `pm path ${APP}`).exitCode).toBe(1);
    }
  });

  it.each([
    ['-d', /does not know its disabled apps/],
    ['-e', /does not know its disabled apps/],
    ['-3', /does not say whether org\.demo\.app is a system app/],
    ['-s', /does not say whether org\.demo\.app is a system app/],
  ])('does not guess the answer to pm list packages %s', (option, message) => {
    expect(() => adbShell(fromList(), `pm list packages ${option}`)).toThrow(message);
  });

  it('leaves out of a dump the lines whose values it does not know', () => {
    const dump = stdoutOf(fromList(), `dumpsys package ${APP}`);
    expect(dump).toContain('    appId=10007\n');
    expect(dump).not.toMatch(/\b(?:targetSdk|flags|pkgFlags|signatures|gids)=/);
  });
});
