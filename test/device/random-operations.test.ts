import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import { Device } from '../../src/index.js';
import { restored } from '../support/device.js';
import { answer, nextCall } from '../support/random-calls.js';
import { FUZZ_TIMEOUT, SEED, generator, rounds, swept } from '../support/random.js';
import { NEWEST } from '../support/vectors.js';

function ensure(holds, message) {
  if (!holds) throw new Error(message);
}

function checkOwners(device) {
  const owners = new Map();
  for (const { packageName, appId, sharedUserId } of device.packages.list()) {
    const owner = sharedUserId ? `${sharedUserId}:${appId}` : packageName;
    ensure(
      (owners.get(appId) ?? owner) === owner && device.packages.getNameForUid(appId) === owner,
      `two owners share ${appId}`,
    );
    owners.set(appId, owner);
  }
}

/** The rarer things that a call which worked has exercised. */
function featuresOf([method, first, options], value, before) {
  const wasSystem = () => Device.fromJSON(before).packages.get(first)?.system;
  return [
    method === 'uninstall' && options.keepData && 'kept data',
    method === 'uninstall' && !options.deleteSystemApp && wasSystem() && 'update removed',
    method === 'install' && value.system && !first.system && 'system update',
    method === 'install' && options.appId && 'chosen app id',
    method === 'createUser' && first.id && 'chosen user id',
    method === 'createUser' && first.type,
  ];
}

const FEATURES = ['kept data', 'system update', 'update removed', 'chosen app id', 'chosen user id'];
const MOST_STEPS = 30_000;

const STARTS = [
  ...[19, 21, 23, 25, 28, 30, 33, 35, NEWEST].map((level) => [level, false]),
  [30, true],
  [34, true],
  [NEWEST, true],
];

it.each(swept(STARTS, 1))(
  `keeps its invariants through mixed calls from API %i, headless %s (FUZZ_SEED=${SEED})`,
  (apiLevel, headless) => {
    const random = generator(SEED * 100 + apiLevel);
    const device = new Device({ apiLevel, headless, maxUsers: 5, seed: String(SEED) });
    const serialNumbers = new Set(device.users.list().map(({ serialNumber }) => serialNumber));
    const worked = new Set();
    const features = new Set();
    let refusals = 0;
    let hasMainUser = apiLevel >= 34;
    // One twin is restored before every step. The other is restored now and then, and runs on in between.
    let longTwin = restored(device);

    const wanted = apiLevel >= 33 ? [...FEATURES, 'clone'] : FEATURES;
    const unmet = () => [
      ...wanted.filter((feature) => !features.has(feature)),
      ...(worked.size < 12 ? ['12 kinds of call'] : []),
      ...(refusals <= 100 ? ['100 refusals'] : []),
    ];

    // A run goes on until it has met all that it is meant to, so that no seed is a lucky or an unlucky one.
    for (let step = 0; step < rounds(2000, 1000) || (unmet().length > 0 && step < MOST_STEPS); step++) {
      const call = nextCall(random, device);
      try {
        const before = JSON.stringify(device);
        if (random.chance(2)) longTwin = restored(device);
        const twins = [Device.fromJSON(before), longTwin];
        const result = answer(device, call);
        const after = JSON.stringify(device);
        for (const twin of twins)
          ensure(
            isDeepStrictEqual(answer(twin, call), result) && JSON.stringify(twin) === after,
            'a restored device differs',
          );
        checkOwners(device);
        if (call[0] === 'upgrade' && device.apiLevel >= 34 && JSON.parse(before).apiLevel < 34) {
          // A headless device needs a secondary user for the part, or room for one.
          const types = JSON.parse(before).users.map(({ type }) => type);
          const hasRoom =
            device.apiLevel >= 37
              ? types.filter((type) => type === 'restricted').length < 5
              : types.filter((type) => type !== 'guest').length < 5;
          hasMainUser = !headless || types.includes('secondary') || hasRoom;
        }
        if (call[0] === 'factoryReset') hasMainUser = device.apiLevel >= 34;
        ensure((device.users.mainUser() !== undefined) === hasMainUser, 'the main user is lost or early');
        if (result.refusal) {
          refusals++;
          ensure(after === before, 'a refused call changed the device');
          continue;
        }
        worked.add(call[0]);
        for (const feature of featuresOf(call, result.value, before)) features.add(feature);
        if (call[0] === 'factoryReset') serialNumbers.clear();
        if (call[0] !== 'createUser') continue;
        ensure(!serialNumbers.has(result.value.serialNumber), 'a serial number repeats');
        serialNumbers.add(result.value.serialNumber);
      } catch (cause) {
        throw new Error(`FUZZ_SEED=${SEED}, step ${step}: ${JSON.stringify(call)}`, { cause });
      }
    }
    expect(unmet()).toEqual([]);
  },
  FUZZ_TIMEOUT,
);
