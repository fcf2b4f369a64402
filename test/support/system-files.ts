// A made-up /data/system with two users, and one clean input for each reader.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as files from '../../src/files/index.js';
import { packageDump } from './dumps.js';
import { tsv } from './vectors.js';
import { element as e, toText } from './xml.js';

/** A key, a certificate and their SSAID, from Android's own code. */
export const [KEY, CERTIFICATE, SSAID] = tsv('framework/ssaid.tsv').find(
  ([, certificates]) => certificates.length === 32 && !certificates.includes(','),
);
export const LEGACY_ID = '123456789abcdef';

const cert = (index, key, more) => e('cert', { index, ...(key && { key: Buffer.from(key, 'hex') }), ...more });
const sigs = (first, ...rest) => e('sigs', { count: 1, schemeVersion: 3 }, first, ...rest);
const pkg = (name, attributes, ...children) =>
  e('package', { name, publicFlags: 0, version: 1n, ...attributes }, ...children);
const row = (id, name, value, owner = 'android') => e('setting', { id: String(id), name, value, package: owner });

export function packagesTree(sdkVersion = 34) {
  return e(
    'packages',
    {},
    e('version', { sdkVersion }),
    e('version', { volumeUuid: 'primary_physical', sdkVersion: 28 }),
    pkg(
      'android',
      { publicFlags: -1207386559, sharedUserId: 1000 },
      sigs(cert(0, 'aa')),
      e('install-initiator-sigs', { count: 1 }, cert(1, CERTIFICATE)),
    ),
    pkg('org.demo.mail', { userId: 10000 }, sigs(cert(1))),
    pkg(
      'org.demo.rotated',
      { userId: 10002 },
      sigs(
        cert(2, 'bb'),
        e('pastSigs', { count: 2 }, cert(1, undefined, { flags: 23 }), cert(2, undefined, { flags: 23 })),
      ),
    ),
    pkg('org.demo.updated', { publicFlags: 129, sharedUserId: 10003 }, sigs(cert(2))),
    e('updated-package', { name: 'org.demo.updated', sharedUserId: 10003 }),
    e('shared-user', { name: 'android.uid.system', userId: 1000 }, sigs(cert(0))),
    e('shared-user', { name: 'org.demo.shared', userId: 10003 }, sigs(cert(2))),
  );
}

const LIST = `android 1000 0 /data/system platform none 0 34 1 @system
org.demo.mail 10000 1 /data/user/0/org.demo.mail default 3003,3003 0 7 1 @null
org.demo.rotated 10002 0 /data/user/0/org.demo.rotated default none 0 7 1 com.android.vending
org.demo.updated 10003 0 /data/user/0/org.demo.updated default none 0 7 1 @product
`;

export function systemFiles(encode = toText) {
  const settings = (version, ...rows) => encode(e('settings', { version }, rows), e('namespaceHashes'));
  return {
    'packages.xml': encode(packagesTree()),
    'packages.list': LIST,
    'users/userlist.xml': encode(
      e(
        'users',
        { nextSerialNumber: 14, version: 11 },
        e('deviceOwnerUserId', { id: -10000 }),
        e('user', { id: 0 }),
        e('user', { id: 10 }),
      ),
    ),
    'users/0.xml': encode(
      e(
        'user',
        { id: 0, serialNumber: 0, flags: 0x4c13, profileGroupId: 0 },
        e('restrictions', { no_add_clone_profile: true, no_sms: true }),
      ),
    ),
    'users/10.xml': encode(
      e(
        'user',
        { id: 10, serialNumber: 12, flags: 0x1030, type: 'android.os.usertype.profile.MANAGED', profileGroupId: 0 },
        e('name', {}, 'Büro 😀'),
      ),
    ),
    'users/0/package-restrictions.xml': encode(e('package-restrictions', {}, e('pkg', { name: 'android' }))),
    'users/10/package-restrictions.xml': encode(
      e('package-restrictions', {}, e('pkg', { name: 'org.demo.rotated', inst: false })),
    ),
    'users/0/settings_secure.xml': settings(220, row(0, 'android_id', LEGACY_ID), row(1, 'sleep_timeout', '-1')),
    'users/10/settings_secure.xml': settings(220, row(0, 'android_id', 'a')),
    'users/0/settings_ssaid.xml': settings(-1, row(0, 'userkey', KEY), row(1, '10000', SSAID, 'org.demo.mail')),
    'users/10/settings_ssaid.xml': settings(-1, row(0, 'userkey', KEY)),
  };
}

export function writeFiles(folder, contents) {
  for (const [path, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

const clean = systemFiles();

export const XML_READERS = [
  { name: 'parseXml', input: clean['users/10.xml'].toString() },
  { name: 'parsePackagesXml', input: clean['packages.xml'].toString() },
  { name: 'parseSettings', input: clean['users/0/settings_ssaid.xml'].toString() },
].map((reader) => ({ ...reader, read: files[reader.name] }));

export const LINE_READERS = [
  { name: 'parsePackagesList', input: LIST },
  {
    name: 'parsePs',
    input:
      'USER PID PPID VSZ RSS WCHAN ADDR S NAME\nroot 1 0 10 2 0 0 S init\nu10_a7 951 69 1000 200 ep_poll 0 S org.demo\n',
  },
  {
    name: 'parseProcStatus',
    input:
      'Name:\torg.demo\nPid:\t951\nUid:\t10007\t10007\t10007\t10007\nGid:\t10007\t10007\t10007\t10007\nGroups:\t3003 9997 \nThreads:\t9\n',
  },
  {
    name: 'parseId',
    input: 'uid=10007(u0_a7) gid=10007(u0_a7) groups=3003(inet),9997(everybody) context=u:r:untrusted_app:s0:c7,c256\n',
  },
  {
    name: 'parsePmListPackages',
    input: 'package:/data/app/a==/base.apk=org.demo versionCode:7  installer=org.store uid:10007\npackage:android\n',
  },
  { name: 'parseDumpsysPackage', input: packageDump(34, '', true).split('\nPackage Changes:')[0] },
  {
    name: 'parsePmListUsers',
    input: '1 users:\n\n0: id=0, name=Owner, type=full.SYSTEM, flags=ADMIN|FULL (running)\n',
  },
  { name: 'parsePmListUsers', input: 'Users:\n\tUserInfo{0:Owner:4c13} running\n\tUserInfo{10:Büro:1030}\n' },
].map((reader) => ({ ...reader, read: files[reader.name] }));
