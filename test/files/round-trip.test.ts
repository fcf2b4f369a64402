// Ties the loader to the model: a device and the device loaded from its files must not be told apart after a reboot.
import { expect, it } from 'vitest';
import { deviceFromFiles, formatPackagesList, listAndroidIds } from '../../src/files/index.js';
import { Device } from '../../src/index.js';
import { asFilesTell, names } from '../support/device.js';
import { pull } from '../support/pull.js';
import { answer, nextCall } from '../support/random-calls.js';
import { FUZZ_TIMEOUT, SEED, generator, rounds, swept } from '../support/random.js';
import { NEWEST } from '../support/vectors.js';

function observe(device) {
  const users = device.users.list();
  const appIds = Array.from({ length: 80 }, (_, index) => 10000 + index);
  return {
    users,
    owners: appIds.map((appId) => device.packages.getNameForUid(appId)),
    installed: users.map(({ id }) => names(device, { userId: id })),
    holders: users.map(({ id }) => appIds.map((appId) => device.describeUid(id * 100000 + appId).packageNames)),
    packagesForUid: users.map(({ id }) =>
      appIds.map((appId) => device.packages.getPackagesForUid(id * 100000 + appId)?.toSorted()),
    ),
    ownerships: users.flatMap(({ id: userId }) =>
      names(device, { userId, includeUninstalled: true }).map((packageName) => {
        const { value, refusal } = answer(device, ['dataOwnership', packageName, { userId }]);
        // Up to API 34 no file has the target SDK of an app that is only data.
        const isUntold = device.apiLevel < 35 && device.packages.get(packageName) === undefined;
        return isUntold ? { ...value, selinuxLevel: undefined } : (value ?? refusal);
      }),
    ),
    androidIds: listAndroidIds(device).map(({ uid, value }) => [uid, value]),
    // These include the rows of apps whose data was kept.
    rows: device
      .toJSON()
      .settings.flatMap(({ ssaid }) => ssaid.map(({ name, value }) => `${name} ${value}`))
      .sort(),
    next: [answer(device, ['install', { packageName: 'p.next' }]), answer(device, ['createUser'])],
  };
}

function withoutLevels({ ownerships, ...rest }) {
  return { ...rest, ownerships: ownerships.map((each) => (each.uid ? { ...each, selinuxLevel: undefined } : each)) };
}

const MOST_RUNS = 100;

const STARTS = [...[19, 23, 25, 27, 28, 31, 33, 34, 35, NEWEST].map((level) => [level, false]), [33, true], [35, true]];

it.each(swept(STARTS, 1))(
  `a device from API %i, headless %s, agrees with its own files (FUZZ_SEED=${SEED})`,
  (apiLevel, headless) => {
    const random = generator(SEED * 300 + apiLevel);
    let withKeptData = 0;
    // The runs go on until enough of them had kept data, so that no seed is a lucky or an unlucky one.
    for (let run = 0; run < rounds(6, 3) || (withKeptData <= 5 && run < MOST_RUNS); run++) {
      const device = new Device({
        apiLevel,
        headless,
        maxUsers: 5,
        seed: `${SEED} ${run}`,
        platformCertificates: ['aa'],
      });
      for (let round = 0; round < 5; round++) {
        for (let step = 0; step < 60; step++) answer(device, nextCall(random, device, true));
        const model = asFilesTell(device);
        // The loader will not make a key up, so each user must have one.
        for (const { id: userId } of model.users.list()) {
          model.install({ packageName: 'p.reader', system: true }, { userId });
          model.androidId('p.reader', { userId });
        }
        const loaded = deviceFromFiles(pull(model), { maxUsers: 5 });
        const listBefore = formatPackagesList(model);
        expect(formatPackagesList(loaded.device)).toBe(listBefore);
        for (const each of [model, loaded.device]) each.reboot();
        // Up to API 34 no file has a member's own target SDK, so only the model can tell how a boot changes its uid's.
        const isForeseeable = model.apiLevel >= 35 || formatPackagesList(model) === listBefore;
        // Before the reboot there may be rows that Android has yet to delete.
        expect(loaded.warnings.filter((warning) => !warning.includes('orphan row'))).toEqual([]);
        const rebooted = deviceFromFiles(pull(model), { maxUsers: 5 });
        expect(rebooted.warnings).toEqual([]);
        if (model.toJSON().packages.some(({ status }) => status === 'data-only')) withKeptData++;
        const expected = observe(model);
        expect(observe(rebooted.device)).toEqual(expected);
        const asForeseeable = isForeseeable ? (observed) => observed : withoutLevels;
        expect(asForeseeable(observe(loaded.device))).toEqual(asForeseeable(expected));
      }
    }
    expect(withKeptData).toBeGreaterThan(5);
  },
  FUZZ_TIMEOUT,
);
