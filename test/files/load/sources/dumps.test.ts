// Where several outputs or rows speak of one package, the one that says most counts, in whatever order they come.
import { describe, expect, it } from 'vitest';
import { deviceFromAdb, deviceFromFiles, formatPackagesList, parsePackagesList } from '../../../../src/files/index.js';
import { APP, names } from '../../../support/device.js';
import { packageDump, packageRecord, wholeDump } from '../../../support/dumps.js';

describe.each([
  ['in one order', (outputs) => outputs],
  ['in the other order', (outputs) => outputs.toReversed()],
])('%s', (_, ordered) => {
  const load = (...outputs) => deviceFromAdb({ packages: ordered(outputs) }, { apiLevel: 34 }).device;

  function dumpWith(record, sharedUsers = []) {
    const platform = packageRecord(34, { name: 'android', appId: 1000, system: true });
    return wholeDump(34, { packages: platform + record, sharedUsers });
  }

  describe('a further output hides no doubt that it does not settle', () => {
    const LIST = 'package:android uid:1000\npackage:org.a uid:10001\npackage:org.b uid:10002\n';
    const dumpOf = (name, appId, holders) => `Packages:\n${packageRecord(34, { name, appId, holders })}`;
    const warningsOf = (...outputs) => deviceFromAdb({ packages: ordered(outputs) }, { apiLevel: 34 }).warnings;
    const doubtsOf = (...outputs) =>
      warningsOf(...outputs).filter((warning) => warning.includes('counts as installed'));

    it("of a listed app, by another app's dump", () => {
      expect(doubtsOf(LIST, dumpOf('org.a', 10001))).toEqual([expect.stringContaining('org.b in user 150')]);
      expect(doubtsOf(LIST, dumpOf('org.a', 10001), 'package:org.a uid:15010001\n')).toEqual([]);
    });

    it('of a dumped app, by a dump that has one more user', () => {
      const outputs = [dumpOf('org.a', 10001), dumpOf('org.b', 10002, [[0, true, 5]])];
      expect(doubtsOf(...outputs)).toEqual([expect.stringContaining('org.b in user 150')]);
    });

    it('of a filtered list, by the dump of the package android', () => {
      const outputs = ['package:org.a uid:10001,15010001\n', dumpOf('android', 1000)];
      expect(warningsOf(...outputs)).toContainEqual(expect.stringContaining('has only some packages'));
    });
  });

  it("a whole dump gives the level of a shared user's member, beside the dump of that member", () => {
    const record = packageRecord(34, { name: APP, appId: 10005, shared: 'org.shared' });
    const whole = dumpWith(record, [{ name: 'org.shared', appId: 10005 }]);
    expect(load(whole, `Packages:\n${record}`).dataOwnership(APP).selinuxLevel).toBe('s0:c5,c256,c512,c768');
  });

  it('a list with paths gives the volume and the system apps, beside one with none', () => {
    const device = load(
      `package:${APP} uid:10005\npackage:org.sys uid:10006`,
      `package:/mnt/expand/57f8/app/a/base.apk=${APP} uid:10005\npackage:/system/app/S/S.apk=org.sys uid:10006`,
    );
    expect(device.dataOwnership(APP).dataDir).toBe(`/mnt/expand/57f8/user/0/${APP}`);
    expect(device.packages.get('org.sys').system).toBe(true);
  });

  it('a dump says who has an app, beside `pm list packages -u`, which also names those that a user lacks', () => {
    const holders = [
      [0, false, 0],
      [150, true, 6],
    ];
    const dump = dumpWith(packageRecord(34, { name: APP, appId: 10005, holders }));
    const device = load(dump, `package:android uid:1000\npackage:${APP} uid:10005`);
    expect(names(device, { userId: 0 })).toEqual(['android']);
  });

  it('the row of packages.list that has the app id of packages.xml counts', () => {
    const rows = [
      `${APP} 10005 0 /data/user/0/${APP} default:targetSdkVersion=30 none 0 1`,
      `${APP} 1000 0 /data/user_de/0/${APP} platform:privapp:targetSdkVersion=22 1065 0 1`,
    ];
    const { device } = deviceFromFiles({
      'packages.xml': `<packages><version sdkVersion="30"/><package name="${APP}" userId="10005"/></packages>`,
      'packages.list': ordered(rows).join('\n'),
    });
    expect(device.dataOwnership(APP)).toMatchObject({
      dataDir: `/data/user/0/${APP}`,
      selinuxLevel: 's0:c5,c256,c512,c768',
    });
    expect(device.startProcess(APP).gids).not.toContain(1065);
  });
});

// Up to API 23 the hash is that of an object. An app with the platform's key has a hash of its own until the next boot.
it.each([
  [23, 'platform'],
  [24, 'default'],
])(
  "on API %i a member of android.uid.system with another hash than the platform's has the seinfo %s",
  (apiLevel, tag) => {
    const member = packageRecord(apiLevel, {
      name: APP,
      appId: 1000,
      shared: 'android.uid.system',
      signer: '5dcd8c7a',
    });
    const { device } = deviceFromAdb({ packages: packageDump(apiLevel, member) });
    const row = parsePackagesList(formatPackagesList(device)).find(({ packageName }) => packageName === APP);
    expect(row.seinfo).toBe(tag);
  },
);
