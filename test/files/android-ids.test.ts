import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { auditSsaids, deviceFromFiles, listAndroidIds, setSetting } from '../../src/files/index.js';
import { Device } from '../../src/index.js';
import { APP, deviceOn, restored } from '../support/device.js';
import { LEGACY_ID, SSAID, systemFiles } from '../support/system-files.js';

const FILES = systemFiles();
const SSAIDS = 'users/0/settings_ssaid.xml';
const MAIL = 'org.demo.mail';
const ROTATED = 'org.demo.rotated';

const load = (changes, options) => deviceFromFiles({ ...FILES, ...changes }, options);
const withRow = (name, value, packageName) => ({ [SSAIDS]: setSetting(FILES[SSAIDS], { name, value, packageName }) });

it.each([
  ['10002', 'org.elsewhere', 1],
  ['10002', MAIL, 1],
  ['10003', MAIL, 1],
  ['10003', 'org.former.member', 0],
])('an SSAID row %s for %s gives %i warnings of a copied file', (name, packageName, count) => {
  expect(load(withRow(name, 'ab', packageName)).warnings).toEqual(Array(count).fill(expect.stringContaining('copied')));
});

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
      readFileSync(new URL('../fixtures/snapshot-v1-loaded.json', import.meta.url), 'utf8'),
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

describe('a row from before the last update', () => {
  const rotated = (current, ...past) => ({
    certificates: [current],
    pastCertificates: past.map((certificate) => ({ certificate })),
  });

  it.each([
    ['adds a past certificate', { certificates: ['bb'] }, rotated('bb', 'aa'), 'derived'],
    ['adds one, and moves to a new key', { certificates: ['bb'] }, rotated('cc', 'aa', 'bb'), 'derived'],
    ['swaps two signers', { certificates: ['aa', 'bb'] }, { certificates: ['bb', 'aa'] }, 'derived'],
    ['drops the oldest certificate', rotated('bb', 'aa'), { certificates: ['bb'] }, 'mismatch'],
  ])('that %s', (_, first, update, status) => {
    const device = deviceOn(35);
    device.install({ packageName: APP, ...first });
    device.androidId(APP);
    device.install({ packageName: APP, ...update });
    expect(auditSsaids(device)).toMatchObject([{ status }]);
  });

  it("is derived from a certificate that only the shared user's history still has", () => {
    const device = deviceOn(35);
    const member = { packageName: APP, sharedUserId: 'a.shared' };
    device.install({ ...member, ...rotated('bb', 'aa') });
    const stored = device.androidId(APP);
    device.install({ ...member, certificates: ['bb'] });
    expect(auditSsaids(device)).toMatchObject([{ status: 'derived', expected: stored }]);
  });

  it('has one value for a shared user only once that is decided', () => {
    const device = deviceOn(35);
    const { id: userId } = device.createUser();
    const members = { 'a.one': rotated('bb', 'aa'), 'a.two': rotated('bb') };
    for (const [packageName, signing] of Object.entries(members)) {
      device.install({ packageName, sharedUserId: 'a.shared', ...signing });
    }
    device.installExisting('a.two', { userId });
    device.install({ packageName: APP, system: true });
    for (const id of [0, userId]) device.androidId(APP, { userId: id });

    const sources = () => listAndroidIds(device).flatMap((row) => (row.packageName in members ? row.source : []));
    expect(sources()).toEqual(['unknown', 'unknown', 'computed']);
    device.androidId('a.two');
    expect(sources()).toEqual(['stored', 'stored', 'computed']);
  });
});
