import { describe, expect, it } from 'vitest';
import {
  FormatError,
  deviceFromAdb,
  deviceFromBugreport,
  listAndroidIds,
  parseApk,
  parsePackagesList,
  parseXml,
} from '../../../src/files/index.js';
import { computeSsaid } from '../../../src/index.js';
import { thrown } from '../../support/device.js';
import { IS_LONG, swept } from '../../support/random.js';
import { LINE_READERS, XML_READERS } from '../../support/system-files.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const FORMS = {
  'UTF-8 bytes in the middle of a buffer': (text) => new Uint8Array(Buffer.from(`x${text}x`)).subarray(1, -1),
  'UTF-8 with a BOM': (text) => Buffer.from(`\uFEFF${text}`),
  'a string with a BOM': (text) => `\uFEFF${text}`,
  "PowerShell's UTF-16": (text) => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  'UTF-16BE': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 with no BOM': utf16,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'doubled CR': (text) => text.replaceAll('\n', '\r\r\n'),
  'blank lines': (text) => `\n \n${text.replaceAll('\n', '\n\n')}`,
  'no final newline': (text) => text.trimEnd(),
  "adb's start-up": (text) => `* daemon not running; starting now at tcp:5037\n* daemon started successfully\n${text}`,
};
const PROMPTS = [
  '$ adb shell ps',
  '# id',
  'generic_x86:/ $ ps -A',
  '1|shell@mako:/data # cat x',
  'me@host:~/work$ adb shell id',
  'me@mac work % adb shell id',
  '(venv) [me@host work]$ adb',
  'PS C:\\Users\\me> adb shell id',
  'C:\\tools>adb shell id',
  '~ $ id',
  'bash-5.1$ adb',
  'Mac:work me$ adb',
  '➜  ~ adb',
];
const FAILURES = [
  'adb: no devices/emulators found',
  'cat: /data/system/packages.list: Permission denied',
  'error: device unauthorized.',
  '/system/bin/sh: su: inaccessible or not found',
  "cmd: Can't find service: package",
  'something nobody foresaw',
];

describe.each([...XML_READERS, ...LINE_READERS])('$name', ({ name, read, input }) => {
  it.each(Object.keys(FORMS))('reads %s as the clean input', (form) => {
    expect(read(FORMS[form](input))).toStrictEqual(read(input));
  });

  it('skips a prompt above', () => {
    for (const prompt of PROMPTS) expect(read(`${prompt}\n${input}`)).toStrictEqual(read(input));
  });

  it.each(FAILURES)('quotes %j, alone or after good output', (message) => {
    // In a dump, a line that is not known is a phone maker's.
    const after = name === 'parseDumpsysPackage' && message.includes('nobody') ? [] : [`${input}${message}\n`];
    for (const text of [`${message}\n`, utf16(`\uFEFF${message}\r\n`), ...after]) {
      const error = thrown(() => read(text));
      expect(error).toBeInstanceOf(FormatError);
      expect(error.message).toContain(message);
      expect(error.line).toBeGreaterThan(0);
    }
  });

  it('refuses what is not input', () => {
    for (const value of [undefined, 7, [input], new ArrayBuffer(4)]) expect(() => read(value)).toThrow(TypeError);
  });
});

it.each(swept([...XML_READERS, ...LINE_READERS], 1))('$name refuses what is over 64 MiB', ({ read }) => {
  for (const value of [new Uint8Array(2 ** 26 + 1), 'é'.repeat(2 ** 25 + 1)])
    expect(() => read(value)).toThrow('64 MiB');
});

it.each([...XML_READERS, ...LINE_READERS].filter(({ name }) => name !== 'parsePmListPackages'))(
  '$name refuses empty input',
  ({ read }) => {
    expect(() => read('\n')).toThrow(FormatError);
  },
);

it.each(LINE_READERS)('$name skips a prompt below', ({ read, input }) => {
  expect(read(`${input}generic:/ $ `)).toStrictEqual(read(input));
});

it.each(LINE_READERS)('$name passes over colour codes', ({ read, input }) => {
  expect(read(input.replace(/org|Owner|inet/g, '\x1b[01;31m\x1b[K$&\x1b[m\x1b[K'))).toStrictEqual(read(input));
});

it.runIf(IS_LONG)('takes exactly 64 MiB', () => {
  expect(parseXml(`<a b="${'x'.repeat(2 ** 26 - 9)}"/>`)[0].attributes.b).toHaveLength(2 ** 26 - 9);
});

it.runIf(IS_LONG)('reads one huge field of wide characters without running out of stack', () => {
  expect(parsePackagesList(`${'机'.repeat(20_000_000)} 1 0 /data`)[0].packageName).toHaveLength(20_000_000);
});

it('does not guess at other encodings', () => {
  expect(thrown(() => parseXml(Buffer.from('<a>caf\xe9</a>', 'latin1')))).toMatchObject({
    offset: 6,
    message: expect.stringContaining('UTF-8'),
  });
  expect(() => parseXml(utf16('\uFEFF<a/>').subarray(0, -1))).toThrow('middle of a character');
  expect(() => parsePackagesList(utf16('\uFEFFandroid 1000 0 /data').toString())).toThrow('UTF-16');
});

it('says how to get at the bytes of an ArrayBuffer or a Blob, and the device of a load', () => {
  const takers = [parseXml, parseApk, deviceFromBugreport, (packages) => deviceFromAdb({ packages })];
  for (const take of [
    ...takers,
    (key) => computeSsaid(key, ['aa']),
    (bytes) => computeSsaid('00'.repeat(32), [bytes]),
  ]) {
    expect(() => take(new ArrayBuffer(32))).toThrow('pass new Uint8Array(value)');
    expect(() => take(new Blob(['a']))).toThrow('pass new Uint8Array(await value.arrayBuffer())');
  }
  expect(() => listAndroidIds(deviceFromAdb({ packages: 'package:android uid:1000' }))).toThrow('`.device`');
});
