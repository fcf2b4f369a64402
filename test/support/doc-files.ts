// The files that the examples in the docs read, and what else it takes to run one.
import { X509Certificate } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { Device } from '../../src/index.js';
import { USER_DUMP, bugreport, packageDump } from './dumps.js';
import { pull } from './pull.js';
import { systemFiles } from './system-files.js';
import { vector } from './vectors.js';
import { toAbx } from './xml.js';
import { zip } from './zip.js';

const sourceOf = (path) => fileURLToPath(new URL(`../../src/${path}`, import.meta.url));

export const ENTRIES = {
  'android-identity': sourceOf('index.ts'),
  'android-identity/files': sourceOf('files/index.ts'),
  'android-identity/shell': sourceOf('shell/index.ts'),
  'android-identity/uid': sourceOf('uid-entry.ts'),
};

export function examplesIn(page) {
  return [...page.matchAll(/^```ts\r?\n(.*?)^```/gms)].map(([, code]) => code);
}

export function importingSource(code) {
  return code.replace(/'(android-identity[/\w]*)'/g, (_, entry) => JSON.stringify(ENTRIES[entry]));
}

export const pulledTo = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));

export function newPhone() {
  const device = new Device({ seed: 'new phone' });
  device.install({ packageName: 'org.demo.mail' }, { appId: 10211 });
  device.androidId('org.demo.mail');
  return device;
}

export function docFiles() {
  return {
    'app.apk': vector('apk/v1v2v3.apk'),
    'app-debug.apk': vector('apk/v3.apk'),
    'rotated.apk': vector('apk/rotated-twice.apk'),
    'cert.der': new X509Certificate(vector('apk/a.pem')).raw,
    'packages.txt': packageDump(35),
    'users.txt': USER_DUMP,
    'ps.txt': 'USER PID PPID VSZ RSS WCHAN ADDR S NAME\nu0_a211 4711 712 1520000 98000 0 0 S org.demo.mail:sync\n',
    'bugreport.zip': zip({ 'bugreport.txt': bugreport(35) }),
    ...pulledTo('pulled/system', systemFiles(toAbx)),
    ...pulledTo('old-phone', systemFiles(toAbx)),
    ...pulledTo('new-phone', pull(newPhone())),
  };
}
