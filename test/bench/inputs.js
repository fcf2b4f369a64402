import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { bugreport, packageDump, packageRecord } from '../support/dumps.js';
import { element as e } from '../support/xml.js';
import { signingBlockOf, unzip, zip } from '../support/zip.js';

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const packageName = (index) => `org.vendor${index % 37}.application${index}`;

/** As long as a 2048-bit RSA certificate. */
export function certificate(index) {
  return createHash('shake256', { outputLength: 900 }).update(String(index)).digest();
}

/** Shaped like a phone's: a table of permissions, then packages with their grants and one signer for every three. */
export function packagesTree(count, grants = 36) {
  const permission = (index) => `android.permission.SOME_PERMISSION_${index % 700}`;
  const entry = (index) =>
    e(
      'package',
      {
        name: packageName(index),
        codePath: `/data/app/~~Qx${index}==/${packageName(index)}-Zk==`,
        nativeLibraryPath: `/data/app/${packageName(index)}/lib`,
        primaryCpuAbi: 'arm64-v8a',
        publicFlags: 940097092,
        privateFlags: 0,
        ft: '17e3650d470',
        ut: '17e3650d470',
        version: 1234n,
        userId: 10000 + index,
      },
      e(
        'sigs',
        { count: 1, schemeVersion: 3 },
        e('cert', { index: Math.floor(index / 3), ...(index % 3 === 0 && { key: certificate(index) }) }),
      ),
      e(
        'perms',
        {},
        times(grants, (grant) => e('item', { name: permission(index * 7 + grant), granted: true, flags: 0 })),
      ),
      e('proper-signing-keyset', { identifier: index }),
    );
  return e(
    'packages',
    {},
    e('version', { sdkVersion: 30, databaseVersion: 3 }),
    e(
      'permissions',
      {},
      times(count, (index) => e('item', { name: permission(index), package: 'android', protection: 18 })),
    ),
    times(count, entry),
  );
}

/** Gives the attributes of a parsed packages.xml the types that Android writes them with in ABX. */
export function withTypes({ name, attributes, children }) {
  const typed = (key, value) => {
    if (key === 'key') return Buffer.from(value, 'hex');
    if (value === 'true' || value === 'false') return value === 'true';
    return String(Number(value) | 0) === value ? Number(value) : value;
  };
  return e(
    name,
    Object.fromEntries(Object.entries(attributes).map(([key, value]) => [key, typed(key, value)])),
    children.map(withTypes),
  );
}

export function settingsTree(count) {
  return e(
    'settings',
    { version: 220 },
    times(count, (index) =>
      e('setting', { id: String(index), name: `name_${index}`, value: `value_${index}`, package: 'android' }),
    ),
  );
}

export function lines(count, make, heading = '') {
  return Buffer.from(heading + times(count, (index) => `${make(index)}\n`).join(''));
}

/** A signed vector, followed by more entries of that size. Its signature no longer holds, which nothing here checks. */
export function apkWithEntries(count, size) {
  const apk = readFileSync(new URL('../vectors/apk/v1v2v3.apk', import.meta.url));
  const filler = createHash('shake256', { outputLength: size }).digest();
  const others = times(count, (index) => [`res/drawable-xxhdpi/picture_${index}.png`, filler]);
  return zip([...Object.entries(unzip(apk)), ...others], { block: signingBlockOf(apk) });
}

/** Each package has as many lines of permissions as on a phone. */
export function dumpOf(count) {
  const permissions = times(30, (index) => `      android.permission.SOME_PERMISSION_${index}: granted=true\n`).join(
    '',
  );
  return packageDump(
    34,
    times(count, (index) => packageRecord(34, { name: packageName(index), appId: 10300 + index }) + permissions).join(
      '',
    ),
  );
}

/** A report of 400 packages, filled up with a log that deflates about as a real one does. */
export function bugreportOf(megabytes) {
  const line = (index) =>
    `01-02 03:04:05.${index % 997}  1000  ${index % 211}  ${index % 4099} I ActivityManager: Start proc ${packageName(index % 53)} for service\n`;
  const log = Buffer.alloc(
    megabytes * 1e6 - 1e6,
    lines(10_000, (index) => line(index).trimEnd()),
  );
  return bugreport(34, { packages: dumpOf(400), log: Buffer.concat([log, Buffer.from('\n')]) });
}
