// Draws calls on a device, for the tests that run thousands of them.
import { AndroidError } from '../../src/index.js';
import { NEWEST } from './vectors.js';

const TYPES = ['secondary', 'secondary', 'guest', 'restricted', 'demo', 'managed', 'clone', 'clone', 'private'];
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

/** With `isSteady` a package never names another shared user or privilege, every boot loads every package, and the release is a known one. */
export function nextCall({ below, pick, chance }, device, isSteady = false) {
  const index = below(18);
  const packageName = chance(2) ? 'bad' : `p.a${index}`;
  const userId = chance(5) ? 99 : pick(device.users.list()).id;
  const sharedUserId = isSteady || chance(90) ? SHARED_USERS[index % SHARED_USERS.length] : pick(SHARED_USERS);
  const spec = {
    packageName,
    sharedUserId,
    ...pick(SIGNINGS),
    system: chance(index < 4 ? 20 : 0),
    sharedUserMaxSdkVersion: index % 5 === 0 ? 33 : undefined,
    targetSdk: pick([undefined, 27, 34]),
    coreApp: chance(50),
    permissions: ['INTERNET'].slice(below(2)),
  };
  if (spec.system) spec.privileged = isSteady ? index % 2 === 0 : pick([true, false, undefined]);
  // An app outside the system image can make its shared user privileged too.
  else if (!isSteady && sharedUserId !== undefined) spec.privileged = chance(20) ? chance(70) : undefined;
  spec.defaultToDeviceProtectedStorage = spec.targetSdk === 34;
  const type = pick(TYPES);
  const parent = ['managed', 'clone'].includes(type) && chance(50) ? { parentId: userId } : {};
  const [, ...call] = pick(
    [
      [8, 'install', spec, { userId, appId: chance(10) ? 10000 + below(40) : undefined }],
      [3, 'installExisting', packageName, { userId }],
      [
        4,
        'uninstall',
        packageName,
        { userId: chance(60) ? userId : undefined, keepData: chance(30), deleteSystemApp: chance(30) },
      ],
      [
        3,
        'createUser',
        { type, callingUserId: userId, id: chance(15) ? pick([11, 12, 150, 999]) : undefined, ...parent },
      ],
      [2, 'removeUser', userId],
      [1, 'setUserRestriction', userId, pick(RESTRICTIONS), chance(15)],
      [5, 'androidId', packageName, { userId }],
      [1, 'uidOf', packageName, { userId }],
      [
        4,
        'startProcess',
        packageName,
        { userId, isolated: chance(50), processName: pick([undefined, ':sync', 'p.common']) },
      ],
      [1, 'killProcess', pick(device.processes.list())?.pid ?? 1],
      [1, 'advanceTime', below(50_000)],
      [1, 'reboot', { voldDecrypt: !isSteady && chance(15) ? '1' : '' }],
      [chance(6) ? 1 : 0, 'upgrade', Math.min(Math.max(19, device.apiLevel + below(4) - 1), isSteady ? NEWEST : 99)],
      [chance(4) ? 1 : 0, 'factoryReset'],
    ].flatMap((entry) => Array(entry[0]).fill(entry)),
  );
  return call;
}

export function answer(device, [method, ...args]) {
  try {
    return { value: device[method](...args) };
  } catch (error) {
    if (error instanceof AndroidError) return { refusal: error.message };
    throw error;
  }
}
