import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import { AndroidError, Device } from '../../src/index.js';
import { restored } from '../support/device.js';
import { FUZZ_TIMEOUT, SCALE, SEED, generator } from '../support/random.js';

const TYPES = ['secondary', 'secondary', 'guest', 'restricted', 'demo', 'managed', 'clone', 'private'];
const RESTRICTIONS = [
  'no_add_user',
  'no_remove_user',
  'no_install_apps',
  'no_uninstall_apps',
  'no_add_managed_profile',
];
const SHARED_USERS = [undefined, undefined, undefined, 's.one', 's.two', 'android.uid.phone'];
const SIGNINGS = [
  {},
  {},
  {},
  { certificates: ['aa'] },
  { certificates: ['aa', 'bb'] },
  { certificates: ['bb'], pastCertificates: [{ certificate: 'aa' }] },
  { certificates: ['cc'], pastCertificates: [{ certificate: 'aa', capabilities: 9 }, { certificate: 'bb' }] },
];

function nextCall({ below, pick, chance }, device) {
  const index = below(18);
  const packageName = chance(2) ? 'bad' : `p.a${index}`;
  const userId = chance(5) ? 99 : pick(device.users.list()).id;
  const sharedUserId = chance(90) ? SHARED_USERS[index % SHARED_USERS.length] : pick(SHARED_USERS);
  const spec = {
    packageName,
    sharedUserId,
    ...pick(SIGNINGS),
    system: chance(index < 4 ? 20 : 0),
    coreApp: chance(50),
    permissions: ['INTERNET'].slice(below(2)),
  };
  const [, ...call] = pick(
    [
      [8, 'install', spec, { userId }],
      [3, 'installExisting', packageName, { userId }],
      [
        4,
        'uninstall',
        packageName,
        { userId: chance(60) ? userId : undefined, keepData: chance(30), deleteSystemApp: chance(30) },
      ],
      [3, 'createUser', { type: pick(TYPES), callingUserId: userId }],
      [2, 'removeUser', userId],
      [1, 'setUserRestriction', userId, pick(RESTRICTIONS), chance(15)],
      [5, 'androidId', packageName, { userId }],
      [1, 'uidOf', packageName, { userId }],
      [4, 'startProcess', packageName, { userId, isolated: chance(50) }],
      [1, 'killProcess', pick(device.processes.list())?.pid ?? 1],
      [1, 'advanceTime', below(50_000)],
      [1, 'reboot', { voldDecrypt: chance(15) ? '1' : '' }],
      [chance(6) ? 1 : 0, 'upgrade', Math.max(19, device.apiLevel + below(4) - 1)],
      [chance(4) ? 1 : 0, 'factoryReset'],
    ].flatMap((entry) => Array(entry[0]).fill(entry)),
  );
  return call;
}

function answer(device, [method, ...args]) {
  try {
    return { value: device[method](...args) };
  } catch (error) {
    if (error instanceof AndroidError) return { refusal: error.message };
    throw error;
  }
}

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

it.each([19, 21, 23, 25, 28, 30, 33, 35])(
  `keeps its invariants through mixed calls from API %i (FUZZ_SEED=${SEED})`,
  (apiLevel) => {
    const random = generator(SEED * 100 + apiLevel);
    const device = new Device({ apiLevel, maxUsers: 5, seed: String(SEED) });
    const serialNumbers = new Set([0]);
    const worked = new Set();
    let refusals = 0;
    // One twin is restored before every step. The other is restored now and then, and runs on in between.
    let longTwin = restored(device);

    for (let step = 0; step < 2000 * SCALE; step++) {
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
        if (result.refusal) {
          refusals++;
          ensure(after === before, 'a refused call changed the device');
          continue;
        }
        worked.add(call[0]);
        if (call[0] === 'factoryReset') serialNumbers.clear();
        if (call[0] !== 'createUser') continue;
        ensure(!serialNumbers.has(result.value.serialNumber), 'a serial number repeats');
        serialNumbers.add(result.value.serialNumber);
      } catch (cause) {
        throw new Error(`FUZZ_SEED=${SEED}, step ${step}: ${JSON.stringify(call)}`, { cause });
      }
    }
    expect(worked.size).toBeGreaterThanOrEqual(12);
    expect(refusals).toBeGreaterThan(100);
  },
  FUZZ_TIMEOUT,
);
