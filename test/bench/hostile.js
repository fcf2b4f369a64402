// Input that is as costly as it can be made: 63 MiB of the smallest parts, or just under a limit. Each runs in a process
// of its own, with a heap of 512 MB: `node hostile.js INDEX`.
import { fileURLToPath } from 'node:url';
import * as files from 'android-identity/files';
import { zip } from '../support/zip.js';

const FULL = 63 * 2 ** 20;
const MOST = 999_990;

const filled = (head, piece, tail = '', count = Math.floor(FULL / Buffer.byteLength(piece))) =>
  Buffer.concat([Buffer.from(head), Buffer.alloc(count * Buffer.byteLength(piece), piece), Buffer.from(tail)]);

function numbered(head, make, tail = '', count = MOST) {
  const parts = [Buffer.from(head)];
  for (let from = 0; from < count; from += 1000) {
    parts.push(
      Buffer.from(
        Array.from({ length: Math.min(1000, count - from) }, (_, index) =>
          make((from + index).toString(36), from + index),
        ).join(''),
      ),
    );
  }
  return Buffer.concat([...parts, Buffer.from(tail)]);
}

const hex = (text) => Buffer.from(text, 'hex');
const ABX_START = hex('414258001032ffff000161');
const inFiles = (path) => (bytes) => files.deviceFromFiles({ [path]: bytes });
const inAdb = (packages) => files.deviceFromAdb({ packages });
const edit = (bytes) => files.setSetting(bytes, { name: 'a', value: 'b', packageName: 'c' });
const REPORT = '== dumpstate: \nDUMP OF SERVICE package:\n';
const RECORD = 'Packages:\n  Package [a] (1):\n    appId=1\n';

export const HOSTILE = [
  ['empty elements', files.parseXml, () => filled('<r>', '<a/>', '</r>')],
  ['elements with attributes', files.parseXml, () => filled('<r>', '<a b="é😀"/>', '</r>')],
  ['attributes', files.parseXml, () => numbered('<r', (name) => ` a${name}=""`, '/>', 5_000_000)],
  ['numbers as attribute names', files.parseXml, () => filled('<r>', '<a 999=""/>', '</r>', 900_000)],
  ['repeats of a setting', edit, () => filled('<settings>', '<setting name="a"/>', '</settings>', MOST)],
  ['settings', files.parseSettings, () => filled('<settings>', '<setting name="a" value="b"/>', '</settings>')],
  ['entities', files.parseXml, () => filled('<r>', '&lt;', '</r>')],
  ['CDATA', files.parseXml, () => filled('<r>', '<![CDATA[ab]]>', '</r>')],
  ['line breaks in a value', files.parseXml, () => filled('<r a="', '\ra', '"/>')],
  ['ABX elements', files.parseXml, () => filled(ABX_START, hex('320000330000'))],
  ['ABX text', files.parseXml, () => filled(ABX_START, hex('24000161'))],
  [
    'spaces in base64',
    files.parseSettings,
    () => filled('<settings><setting name="a" valueBase64="', 'A ', '"/></settings>'),
  ],
  ['package lines', files.parsePmListPackages, () => filled('', 'package:a\n')],
  ['blank lines', files.parsePmListPackages, () => filled('', '\n')],
  ['rows that end in CR', files.parsePackagesList, () => filled('', 'a 1 0 /a b 1 0 1 1 c\r', '', 2 * MOST)],
  ['rows that end in U+2028', files.parsePackagesList, () => filled('', 'a 1 0 /a\u2028')],
  ['most rows that end in U+2028', files.parsePackagesList, () => filled('', 'a 1 0 /a\u2028', '', MOST)],
  ['a dump that ends its lines in U+2028', files.parseDumpsysPackage, () => filled(RECORD, 'gids=[]\u2028')],
  ['most prompts', files.parsePmListPackages, () => filled('', '~/work on main\n❯ ls\n', '', MOST / 2)],
  ['most lines before a fault', files.parsePmListPackages, () => filled('', 'package:a\n', '?', MOST)],
  [
    'texts beside no report',
    files.deviceFromBugreport,
    () => zip(Array.from({ length: 40 }, (_, index) => [`${index}.txt`, Buffer.alloc(FULL)])),
  ],
  ['line breaks in a name', files.parsePmListUsers, () => filled('UserInfo{0:', '\n', ':0}')],
  ['colour codes', files.parsePs, () => filled('', 'a\x1b[m')],
  ['a row of ps', files.parsePs, () => filled('USER PID CMD TIME\na 1 ', 'a ')],
  ['groups', files.parseId, () => filled('uid=0 gid=0 groups=', '1,', '1')],
  ['backslashes', files.parseProcStatus, () => filled('Name: ', '\\n')],
  ['columns', files.parsePackagesList, () => filled('a 1 0 /a b none', ' ab')],
  ['gids in a dump', files.parseDumpsysPackage, () => filled(`${RECORD}    gids=[`, '1,', '1]')],
  ['lines in a bug report', files.deviceFromBugreport, () => zip({ 'bugreport.txt': filled(REPORT, '\n') })],
  ['a zip within a zip', files.deviceFromBugreport, () => zip({ 'a.zip': zip({ 'a.txt': filled(REPORT, '\n') }) })],
  ['indentation in a dump', files.parseDumpsysPackage, () => filled(RECORD, ' ')],
  ['one line in a dump', files.parseDumpsysPackage, () => filled(`${RECORD}versionCode=`, ' stopped=a ')],
  ['most lines in a dump', files.parseDumpsysPackage, () => filled(RECORD, '    User 0: stopped=a \n', '', MOST)],
  ['most lines of users', files.parsePmListUsers, () => filled('UserInfo{0:a:0} serialNo=0\n', 'a\n', '', MOST)],
  ['an encrypted file', inFiles('packages.xml'), () => filled('', hex('9f01c3ff12a0'))],
  [
    'most elements',
    files.parseXml,
    () => numbered('<r>😀', (name) => `<a${name} b${name}="${name.padEnd(20)}">${name.padEnd(12)}</a${name}>`, '</r>'),
  ],
  ['most attributes', files.parseXml, () => numbered('<r', (name) => ` a${name}="😀${name.padEnd(50)}"`, '/>')],
  [
    'most settings',
    edit,
    () =>
      numbered(
        '<settings>😀',
        (name) => `<setting id="${name}" name="a${name}" value="${name}" package="${name}"/>`,
        '</settings>',
      ),
  ],
  [
    'most packages',
    inFiles('packages.xml'),
    () =>
      numbered('<packages>😀', (name) => `<package name="${name.padEnd(20, 'x')}" sharedUserId="1"/>`, '</packages>'),
  ],
  [
    'most rows of ps',
    files.parsePs,
    () =>
      numbered(
        'LABEL USER PID PPID NAME\n',
        (name) => `u:r:😀${name.padEnd(12, 'x')} u0_a1 1 1 a.${name.padEnd(23, 'x')}\n`,
      ),
  ],
  [
    'most rows of packages.list',
    inFiles('packages.list'),
    () =>
      numbered(
        '',
        (name) => `😀${name.padEnd(12, 'x')} 1 0 /${name.padEnd(13, 'x')} ${name} 1 0 ${name.length} 1 ${name}\n`,
      ),
  ],
  [
    'most package lines',
    files.parsePmListPackages,
    () => numbered('', (name) => `package:/😀${name}=${name} versionCode:12 installer=${name} uid:1000\n`),
  ],
  ['most users of a package', inAdb, () => numbered(RECORD, (_, id) => `    User ${id}: installed=true\n`)],
  [
    'most orphan rows',
    inFiles('users/0/settings_ssaid.xml'),
    () =>
      numbered(
        '<settings>😀',
        (name) => `<setting name="${name.padEnd(150, 'x')}" value="${name}"/>`,
        '</settings>',
        299_000,
      ),
  ],
  [
    'the largest device',
    inAdb,
    () => numbered('', (name, index) => `package:${name} uid:${(index % 20) * 100000 + 10000}\n`, '', 50_000),
  ],
];

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [, read, make] = HOSTILE[Number(process.argv[2])];
  const input = make();
  const start = performance.now();
  let outcome = 'read';
  try {
    read(input);
  } catch (error) {
    if (!(error instanceof files.FormatError)) throw error;
    outcome = `refused: ${error.reason.slice(0, 60)}`;
  }
  console.log(JSON.stringify({ ms: performance.now() - start, outcome }));
}
