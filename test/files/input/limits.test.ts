// That these are also quick, and fit a small heap, is measured in the benchmark.
import { expect, it } from 'vitest';
import * as files from '../../../src/files/index.js';
import { swept } from '../../support/random.js';
import { element as e, toAbx } from '../../support/xml.js';

const over = (piece) => piece.repeat(1_000_001);
const numbered = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

it.each(
  swept(
    [
      ['elements', 'parsePackagesXml', () => `<packages>${over('<a/>')}</packages>`],
      ['attributes', 'parseSettings', () => `<settings${over(' a=""')}/>`],
      ['attributes', 'parseXml', () => `<r>${'<a b="" c="" d="" e=""/>'.repeat(250_001)}</r>`],
      ['attributes', 'parseXml', () => `<r>${'<a 999=""/>'.repeat(3000)}</r>`],
      ['attributes', 'parseXml', () => `<r>${'<a long-name=""/>'.repeat(999_000)}${'<a b="" c=""/>'.repeat(501)}</r>`],
      ['comments', 'parseXml', () => `<a>${over('<!---->')}</a>`],
      ['entity references', 'parseXml', () => `<a>${over('&lt;')}</a>`],
      ['lines', 'parsePmListPackages', () => over('\n')],
      ['carriage returns', 'parsePmListUsers', () => `UserInfo{0:${over('\ra\r')}:0}`],
      ['colour codes', 'parsePs', () => over('\x1b[m')],
      ['items', 'parseId', () => `uid=0 gid=0 groups=${over('1,')}`],
      ['items', 'parsePackagesList', () => `a 1 0 /a b ${'1,'.repeat(1000)}1\n`.repeat(1000)],
    ],
    3,
  ),
)('refuses more than a million %s in %s', (parts, reader, make) => {
  expect(() => files[reader](make())).toThrow(new RegExp(`more ${parts}.* than the limit`));
});

it.each(['\r', '\r\r', '\u2028', '\u2029', '\x85', '\v', '\f'])('counts the lines that end in %j', (ending) => {
  const text = over(`a${ending}`);
  for (const read of [files.parsePackagesList, files.parseDumpsysPackage, files.parseXml]) {
    expect(() => read(text)).toThrow(/more (lines|carriage returns) than the limit/);
  }
});

it('counts the lines of all endings together, and a CRLF once', () => {
  expect(() => files.parsePmListPackages(' \n \r \u2028'.repeat(333_334))).toThrow('more lines than the limit');
  expect(files.parsePmListPackages('\r\r\n'.repeat(600_000))).toEqual([]);
});

it.each(['\u2028', '\x85', '\f'])('reads rows that end in %j', (ending) => {
  const rows = files.parsePackagesList(`a.b 10000 0 /data/data/a.b${ending}c.d 10001 0 /data/data/c.d${ending}`);
  expect(rows.map(({ packageName }) => packageName)).toEqual(['a.b', 'c.d']);
});

it('takes a million elements', () => {
  expect(files.parsePackagesXml(`<packages>${'<a/>'.repeat(999_999)}</packages>`).packages).toEqual([]);
});

it('edits a thousand rows of one name, and no more', () => {
  const edit = (count) =>
    files.setSetting(`<settings>${'<setting name="a"/>'.repeat(count)}</settings>`, { name: 'a', value: 'b' });
  expect(files.parseSettings(edit(1000)).settings.at(-1).value).toBe('b');
  expect(() => edit(1001)).toThrow('more rows of that name');
});

it('counts what the pooled strings of ABX come to', () => {
  const row = e('setting', { name: { pooled: 'a'.repeat(60_000) } });
  expect(() => files.parseSettings(toAbx(e('settings', {}, Array(1200).fill(row))))).toThrow('64 MiB');
});

it.each(
  swept(
    [
      ['packages than', () => ({ 'packages.list': numbered(50_001, (index) => `a${index} 1 0 /a${index}\n`) })],
      ...[50_001, 50_002].map((count) => [
        'packages and shared users',
        () => ({ 'packages.xml': `<packages>${'<package name="a" userId="1"/>'.repeat(count)}</packages>` }),
      ]),
      ['users', () => ({ 'users/userlist.xml': `<users>${numbered(25_001, (id) => `<user id="${id}"/>`)}</users>` })],
      [
        'packages, users and settings',
        () => ({ 'users/0/settings_secure.xml': `<settings>${'<setting name="a"/>'.repeat(300_001)}</settings>` }),
      ],
      [
        'pairs',
        () => ({
          'packages.list': numbered(1001, (index) => `a${index} 1 0 /a${index}\n`),
          'users/userlist.xml': `<users>${numbered(1000, (id) => `<user id="${id}"/>`)}</users>`,
        }),
      ],
    ],
    2,
  ),
)('refuses a device with too many %s', (parts, make) => {
  expect(() => files.deviceFromFiles(make())).toThrow(`more ${parts}`);
});

it('refuses a package with the states of more than 100000 users', () => {
  const states = numbered(100_001, (id) => `    User ${id}: installed=true\n`);
  const dump = `Packages:\n  Package [a] (1):\n    userId=1\n${states}`;
  expect(() => files.parseDumpsysPackage(dump)).toThrow('more users than the limit of 100000');
});
