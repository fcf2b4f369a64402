import { expect, it } from 'vitest';
import { deviceFromFiles } from '../../src/files/index.js';
import { APP, deviceOn } from '../support/device.js';
import { Device } from '../../src/index.js';
import { answer, nextCall } from '../support/random-calls.js';
import { FUZZ_TIMEOUT, IS_LONG, SEED, generator, rounds } from '../support/random.js';
import { nameOf, play } from '../support/script.js';
import { LEVELS } from '../support/vectors.js';

it('starts with the package android as app id 1000', () => {
  const device = deviceOn(35);
  expect(device.packages.list()).toMatchObject([
    { packageName: 'android', appId: 1000, sharedUserId: 'android.uid.system', system: true },
  ]);
  expect(device.packages.getNameForUid(1001000)).toBe('android.uid.system:1000');
});

it('has a system app on internal storage after a factory reset, though its update was on an adopted volume', () => {
  const volumeUuid = '57f8f4bc-abf4-655f-bf67-946fc0f9f25b';
  const { device } = deviceFromFiles({
    'packages.xml': `<packages><version sdkVersion="34"/>
      <package name="${APP}" userId="10000" publicFlags="129" volumeUuid="${volumeUuid}"/>
      <updated-package name="${APP}" userId="10000"/></packages>`,
  });
  expect(device.dataOwnership(APP).dataDir).toBe(`/mnt/expand/${volumeUuid}/user/0/${APP}`);
  device.factoryReset();
  expect(device.dataOwnership(APP).dataDir).toBe(`/data/user/0/${APP}`);
});

it.each([
  [34, 'image s @; install x @ privileged; reboot; reset'],
  [35, 'image s @; install x @ privileged; reboot; install s @; uninstall x; reset'],
])('on API %i forgets the privilege that a wiped app gave, in `%s`', (apiLevel, script) => {
  const { device } = play(apiLevel, script);
  expect(device.packages.get(nameOf('s')).privileged).toBe(false);
  expect(device.dataOwnership(nameOf('s')).selinuxLevel).toBe('s0:c0,c256,c512,c768');
});

it('keeps the privilege that an app in priv-app gives, whichever comes first', () => {
  const { device } = play(34, 'image s @; image p @ privileged; reset');
  expect(device.packages.get(nameOf('s')).privileged).toBe(true);
});

it('on API 19 forgets the order in which a wiped app had its signers', () => {
  const device = new Device({ apiLevel: 19 });
  device.install({ packageName: 'org.demo.s', certificates: ['aa', 'bb'] });
  device.install({ packageName: 'org.demo.s', certificates: ['bb', 'aa'], system: true });
  device.factoryReset();
  expect(device.packages.get('org.demo.s').certificates).toEqual(['bb', 'aa']);
});

it('makes the main user of a headless device that had no room for one at its upgrade', () => {
  const { device } = play(33, 'create demo; upgrade 34; reset', { headless: true, maxUsers: 2 });
  expect(device.users.mainUser().id).toBe(10);
});

it(
  `leaves a device as a new one with the same image is after a reset (FUZZ_SEED=${SEED})`,
  () => {
    const random = generator(SEED * 600);
    // The seed goes on through a reset, so that the new ANDROID_IDs differ from the old ones.
    const withoutDraws = (device) => ({ ...device.toJSON(), random: undefined, settings: undefined });

    // A reset seldom takes a privilege away, so only the long run goes on until that has happened twice.
    const wantedLosses = IS_LONG ? 2 : 0;
    let lostPrivileges = 0;
    for (let run = 0; run < rounds(1000, 30) || (lostPrivileges < wantedLosses && run < 5000); run++) {
      const options = { apiLevel: random.pick(LEVELS), seed: 'reset' };
      const used = new Device(options);
      const image = new Map();
      for (let step = 0; step < 150; step++) {
        const call = nextCall(random, used);
        const [method, spec] = call;
        // An app with no target has that of the release, so here the target is stated.
        if (method === 'install') spec.targetSdk ??= 30;
        const { refusal } = answer(used, call);
        if (method !== 'install' || !spec.system || refusal !== undefined) continue;
        const privileged = spec.privileged ?? image.get(spec.packageName)?.privileged;
        image.set(spec.packageName, { ...spec, privileged });
      }

      // The new device gets each app's id in the same order, since a reset numbers the apps in their old order.
      const systemApps = used.packages
        .list({ includeUninstalled: true })
        .filter(({ packageName }) => image.has(packageName));
      const fresh = new Device({ ...options, apiLevel: used.apiLevel });
      const inOrder = systemApps.toSorted((a, b) => a.appId - b.appId).map(({ packageName }) => image.get(packageName));
      // A later release can refuse an image that an earlier one took, and then there is no such new device.
      if (inOrder.some((spec) => answer(fresh, ['install', spec]).refusal !== undefined)) continue;

      for (const device of [used, fresh]) device.factoryReset();
      expect(withoutDraws(used), `run ${run}`).toEqual(withoutDraws(fresh));
      lostPrivileges += systemApps.some((was) => was.privileged && !used.packages.get(was.packageName).privileged);
    }
    expect(lostPrivileges).toBeGreaterThanOrEqual(wantedLosses);
  },
  FUZZ_TIMEOUT,
);
