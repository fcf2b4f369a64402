import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { auditSsaids, listAndroidIds } from '../../../src/files/index.js';
import { Device } from '../../../src/index.js';
import { SSAIDS, load } from '../../support/changed-files.js';
import { APP, deviceOn, restored } from '../../support/device.js';
import { LEGACY_ID, SSAID } from '../../support/system-files.js';

const MAIL = 'org.demo.mail';
const ROTATED = 'org.demo.rotated';

describe('where each ANDROID_ID comes from', () => {
  const table = (device) => listAndroidIds(device).map(({ uid, source, value }) => [uid, source, value]);
  const readAll = (device) =>
    listAndroidIds(device).map(({ packageName, userId }) => device.androidId(packageName, { userId }));

  it('is told for every installed app, with no change to the device', () => {
    const { device } = load({ 'users/10/settings_ssaid.xml': undefined });
    const before = restored(device);
    expect(table(device)).toEqual([
      [1000, 'legacy', LEGACY_ID],
      [10000, 'stored', SSAID],
      [10002, 'computed', SSAID],
      [10003, 'computed', before.androidId('org.demo.updated')],
      [1001000, 'legacy', 'a'],
      [1010000, 'unknown', undefined],
      [1010003, 'unknown', undefined],
    ]);
    expect(device).toEqual(load({ 'users/10/settings_ssaid.xml': undefined }).device);
  });

  it.each([[], [SSAIDS], ['packages.xml'], ['users/0/settings_secure.xml']].map((paths) => [paths]))(
    'without %j is the same after a seed has filled the gaps and every app has read',
    (paths) => {
      const changes = Object.fromEntries(paths.map((path) => [path, undefined]));
      const plain = load(changes).device;
      const seeded = load(changes, { seed: 'a' }).device;
      readAll(seeded);
      expect([table(restored(seeded)), auditSsaids(restored(seeded))]).toEqual([table(plain), auditSsaids(plain)]);
    },
  );

  it('is unknown for a placeholder on a loaded device, and legacy where an upgrade carried it over', () => {
    const { device } = load({ [SSAIDS]: undefined, 'users/10/settings_ssaid.xml': undefined }, { apiLevel: 25 });
    device.upgrade(26);
    expect(table(device)[1]).toEqual([10000, 'legacy', LEGACY_ID]);
    const real = load().device;
    real.install({ packageName: APP });
    real.androidId(APP);
    expect(table(real)[4]).toEqual([10001, 'unknown', undefined]);
  });

  it("follows a model's rows and key", () => {
    const device = deviceOn(35);
    for (const packageName of [APP, MAIL]) device.install({ packageName });
    const sources = () => listAndroidIds(device).map(({ source }) => source);
    expect(sources()).toEqual(['legacy', 'unknown', 'unknown']);
    device.androidId(APP);
    expect(sources()).toEqual(['legacy', 'stored', 'computed']);
    expect(listAndroidIds(device).map(({ value }) => value)).toEqual(readAll(device));
  });

  it('is found again in a format 1 snapshot of a seeded load', () => {
    // User 0 had its files, but ROTATED no certificate. User 10 had no settings. Every app then read its id.
    const device = Device.fromJSON(
      readFileSync(new URL('../../fixtures/snapshot-v1-loaded.json', import.meta.url), 'utf8'),
    );
    expect(table(device).map(([, source]) => source)).toEqual([
      'legacy',
      'stored',
      'unknown',
      'stored',
      'unknown',
      'unknown',
      'unknown',
    ]);
    expect(device.androidId(ROTATED)).toMatch(/^[\da-f]{16}$/);
  });
});
