import { describe, expect, it } from 'vitest';
import {
  FormatError,
  formatPackagesList,
  parsePackagesList,
  parsePackagesXml,
  parseSettings,
} from '../../src/files/index.js';
import { APP, deviceOn } from '../support/device.js';
import { CERTIFICATE, packagesTree } from '../support/system-files.js';
import { vector } from '../support/vectors.js';
import { toAbx, toText } from '../support/xml.js';

describe('packages.xml', () => {
  it.each([
    ['text', toText],
    ['ABX', toAbx],
  ])('resolves certificates, lineages and shared users in %s', (_, encode) => {
    expect(parsePackagesXml(encode(packagesTree()))).toStrictEqual({
      apiLevel: 34,
      packages: [
        {
          packageName: 'android',
          appId: 1000,
          sharedUserId: 'android.uid.system',
          certificates: ['aa'],
          pastCertificates: [],
          system: true,
        },
        {
          packageName: 'org.demo.mail',
          appId: 10000,
          certificates: [CERTIFICATE],
          pastCertificates: [],
          system: false,
        },
        {
          packageName: 'org.demo.rotated',
          appId: 10002,
          certificates: ['bb'],
          pastCertificates: [{ certificate: CERTIFICATE, capabilities: 23 }],
          system: false,
        },
        {
          packageName: 'org.demo.updated',
          appId: 10003,
          sharedUserId: 'org.demo.shared',
          certificates: ['bb'],
          pastCertificates: [],
          system: true,
        },
      ],
      sharedUsers: [
        { name: 'android.uid.system', appId: 1000, certificates: ['aa'], pastCertificates: [] },
        { name: 'org.demo.shared', appId: 10003, certificates: ['bb'], pastCertificates: [] },
      ],
    });
  });

  it('reads the attributes of API 19', () => {
    const text =
      '<packages><last-platform-version internal="19" external="18"/><package name="__proto__" flags="1" userId="10000"/></packages>';
    expect(parsePackagesXml(text)).toMatchObject({
      apiLevel: 19,
      packages: [{ packageName: '__proto__', system: true, certificates: [] }],
    });
  });

  const withSigs = (sigs) => `<packages><package name="a.b" userId="10000">${sigs}</package></packages>`;
  it.each([
    ['<settings/>', 'expected the root <packages>'],
    ['<packages/><packages/>', 'second'],
    ['<packages><package name="a.b"/></packages>', 'no userId'],
    ['<packages><package userId="1"/></packages>', 'no name'],
    ['<packages><package name="a.b" userId="1e4"/></packages>', 'integer'],
    [withSigs('<sigs count="1"><cert index="3"/></sigs>'), 'certificate 3'],
    [withSigs('<sigs count="2"><cert index="0" key="aa"/></sigs>'), 'announces 2'],
    [withSigs('<sigs count="1"><cert index="0" key="aaz"/></sigs>'), 'hex'],
  ])('refuses %s', (text, cause) => {
    expect(() => parsePackagesXml(text)).toThrow(cause);
  });
});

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

  it.each([
    [22, '/data/data/org.demo.app default 3003'],
    [23, '/data/data/org.demo.app default 3003'],
    [25, '/data/user/0/org.demo.app default 3003'],
    [28, '/data/user/0/org.demo.app default:targetSdkVersion=28 3003'],
    [29, '/data/user/0/org.demo.app default:targetSdkVersion=29 3003 0 1'],
    [30, '/data/user/0/org.demo.app default:targetSdkVersion=30 3003 0 1'],
    [31, '/data/user/0/org.demo.app default:targetSdkVersion=31 3003,3003 0 1 1 @null'],
  ])('is written with the columns of API %i', (apiLevel, rest) => {
    const device = deviceOn(apiLevel);
    device.createUser();
    device.install({ packageName: APP, permissions: ['INTERNET'] });
    const text = formatPackagesList(device);
    expect(text.split('\n').slice(1)).toEqual([`org.demo.app 10000 0 ${rest}`, '']);
    expect(parsePackagesList(text)).toMatchObject([
      { packageName: 'android', appId: 1000, dataDir: '/data/system', gids: [] },
      { packageName: APP },
    ]);
  });
});

describe('settings', () => {
  const values = (rows, version = 220) =>
    parseSettings(`<settings version="${version}">${rows}</settings><namespaceHashes />`).settings.map(
      ({ value }) => value,
    );

  it('are read as Android wrote them', () => {
    expect(parseSettings(vector('framework/abx/settings_secure.abx'))).toMatchObject({
      encoding: 'abx',
      version: 220,
      settings: [
        {
          id: '3',
          name: 'android_id',
          value: 'abcde12345678',
          packageName: 'android',
          defaultValue: 'abcde12345678',
          defaultSysSet: true,
        },
        { name: 'null_value', value: undefined },
        { value: 'a\n😀', defaultValue: '\t', defaultSysSet: false, tag: 'tag1', preserveInRestore: true },
        { value: '机主' },
      ],
    });
  });

  it('keep control characters, a stray ampersand and a short android_id', () => {
    const rows = ['a\x01b', 'a&#1;b', 'x & y&z', '123456789abcdef']
      .map((value) => `<setting name="n" value="${value}"/>`)
      .join('');
    expect(values(rows, 1)).toEqual(['a\x01b', 'a\x01b', 'x & y&z', '123456789abcdef']);
  });

  it('take the text null for no value before version 121 only', () => {
    expect([120, 121].flatMap((version) => values('<setting name="n" value="null"/>', version))).toEqual([
      undefined,
      'null',
    ]);
  });

  it('decode base64 from UTF-16BE, and refuse what is not that', () => {
    expect(values('<setting name="n" valueBase64="AGEACg=="/>')).toEqual(['a\n']);
    for (const bad of ['AGEA', 'AG!EACg=='])
      expect(() => values(`<setting name="n" valueBase64="${bad}"/>`)).toThrow(FormatError);
  });
});
