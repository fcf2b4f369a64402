import { describe, expect, it } from 'vitest';
import { parsePackagesList } from '../../../src/files/index.js';

describe('packages.list', () => {
  const TEN = 'org.demo 10211 0 /data/user/0/org.demo default:targetSdkVersion=35 3003,3003 0 9007199254740993 1 @null';
  const four = { packageName: 'org.demo', appId: 10211, debuggable: false, dataDir: '/data/user/0/org.demo', gids: [] };
  const six = { ...four, seinfo: 'default:targetSdkVersion=35', gids: [3003, 3003] };
  const eight = { ...six, profileableByShell: false, versionCode: '9007199254740993' };

  it.each([
    [4, four],
    [6, six],
    [8, eight],
    [10, { ...eight, profileable: true }],
    [12, { ...eight, profileable: true, extra: ['x', 'y'] }],
  ])('reads %i columns', (count, row) => {
    expect(parsePackagesList(`${TEN} x y`.split(' ').slice(0, count).join(' '))).toStrictEqual([row]);
  });

  it.each(['org.demo 10211 0', 'org.demo x 0 /data', 'org.demo 10211 2 /data', 'org.demo 10211 0 /data default 3003,'])(
    'refuses %j',
    (text) => {
      expect(() => parsePackagesList(`${TEN}\n${text}`)).toThrow(/^line 2: /);
    },
  );
});
