import { describe, expect, it } from 'vitest';
import { auditSsaids, listAndroidIds } from '../../../src/files/index.js';
import { SSAIDS, edited, load, withRows } from '../../support/changed-files.js';
import { APP, deviceOn } from '../../support/device.js';
import { KEY, LEGACY_ID, SSAID } from '../../support/system-files.js';

const MAIL = 'org.demo.mail';
const ROTATED = 'org.demo.rotated';

describe('auditSsaids', () => {
  it('tells the four kinds of row apart, and changes nothing', () => {
    const { device } = load(
      withRows(['10002', 'ffff', ROTATED], ['1000', LEGACY_ID, 'android'], ['10077', SSAID, 'org.gone']),
    );
    const before = device.toJSON();
    expect(auditSsaids(device)).toStrictEqual([
      { userId: 0, uid: 10000, packageName: MAIL, stored: SSAID, expected: SSAID, status: 'derived' },
      { userId: 0, uid: 10002, packageName: ROTATED, stored: 'ffff', expected: SSAID, status: 'mismatch' },
      {
        userId: 0,
        uid: 1000,
        packageName: 'android',
        stored: LEGACY_ID,
        expected: expect.any(String),
        status: 'legacy',
      },
      { userId: 0, uid: 10077, packageName: 'org.gone', stored: SSAID, status: 'unverifiable' },
    ]);
    expect(device.toJSON()).toEqual(before);
  });

  it.each([
    ['certificate', { 'packages.xml': undefined }],
    ['key', edited(SSAIDS, KEY, 'null')],
  ])('cannot verify without a %s, even with a seed', (_, changes) => {
    expect(auditSsaids(load(changes, { seed: 'a' }).device)).toMatchObject([{ status: 'unverifiable' }]);
  });

  it('explains the row of a shared user whose first caller has gone', () => {
    const device = deviceOn(35);
    for (const packageName of [APP, MAIL]) device.install({ packageName, sharedUserId: 'a.b' });
    device.androidId(APP);
    device.uninstall(APP);
    expect(auditSsaids(device)).toMatchObject([{ packageName: APP, status: 'derived' }]);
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
