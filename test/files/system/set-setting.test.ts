import { describe, expect, it } from 'vitest';
import { parseSettings, setSetting } from '../../../src/files/index.js';
import { vector } from '../../support/vectors.js';
import { element as e, toAbx, toText } from '../../support/xml.js';

const AWKWARD = [
  '',
  '"',
  "<'>",
  '&amp;',
  'a\nb\r\n\t',
  '😀',
  '\ud83d',
  '\0\x01',
  '$&',
  '" /><setting name="second" value="row',
];
const hex = (bytes) => Buffer.from(bytes).toString('hex');

describe.each([
  ['text', toText],
  ['abx', toAbx],
])('setSetting in %s', (encoding, encode) => {
  const a = {
    id: '7',
    name: 'a',
    value: 'old',
    package: 'android',
    defaultValue: 'old',
    defaultSysSet: true,
    vendor: 5n,
  };
  const b = { id: '2', name: 'b', value: { pooled: 'old' }, package: 'android', defaultValue: 'other' };
  const file = (rows, version = 220) =>
    encode(
      e(
        'settings',
        { version },
        rows.map((row) => e('setting', row)),
      ),
      e('namespaceHashes', {}, e('unknown', { key: Buffer.of(1) }, 'text')),
    );

  it.each([
    [
      'a value and the default that mirrors it',
      { name: 'a', value: 'new' },
      [{ ...a, value: 'new', defaultValue: 'new' }, b],
    ],
    ['a value and not another default', { name: 'b', value: 'new' }, [a, { ...b, value: { pooled: 'new' } }]],
    ['a package', { name: 'a', value: 'old', packageName: 'org.demo' }, [{ ...a, package: 'org.demo' }, b]],
    [
      'a new row with a fresh id',
      { name: 'c', value: 'new', packageName: 'org.demo' },
      [a, b, { id: '8', name: 'c', value: 'new', package: 'org.demo' }],
    ],
    ['nothing', { name: 'a', value: 'old', packageName: 'android' }, [a, b]],
  ])('changes %s, and no other byte', (_, change, rows) => {
    expect(hex(setSetting(file([a, b]), change))).toBe(hex(file(rows)));
  });

  it('moves between plain and base64 attributes in place', () => {
    const encoded = file([
      {
        id: '7',
        name: 'a',
        valueBase64: 'AAo=',
        package: 'android',
        defaultValueBase64: 'AAo=',
        defaultSysSet: true,
        vendor: 5n,
      },
      b,
    ]);
    expect(hex(setSetting(file([a, b]), { name: 'a', value: '\n' }))).toBe(hex(encoded));
    expect(hex(setSetting(encoded, { name: 'a', value: 'old' }))).toBe(hex(file([a, b])));
  });

  it.each([220, -1])('keeps an awkward value one value in version %i', (version) => {
    for (const value of AWKWARD) {
      for (const [name, others] of [
        ['a', ['b']],
        ['c', ['a', 'b']],
      ]) {
        const result = parseSettings(setSetting(file([a, b], version), { name, value, packageName: 'android' }));
        expect(result.encoding).toBe(encoding);
        expect(result.settings.map((row) => [row.name, row.value]).sort()).toEqual(
          [[name, value], ...others.map((other) => [other, 'old'])].sort(),
        );
      }
    }
  });

  it('fills an empty table, a row with no value, and both rows of a name', () => {
    const rows = (input) => parseSettings(setSetting(input, { name: 'a', value: 'v', packageName: 'p' })).settings;
    expect(rows(file([]))).toMatchObject([{ id: '0', name: 'a', value: 'v', packageName: 'p' }]);
    expect(rows(file([{ id: '0', name: 'a' }]))).toMatchObject([
      { value: 'v', packageName: 'p', defaultValue: undefined },
    ]);
    expect(rows(file([a, a]))).toMatchObject([{ value: 'v' }, { value: 'v' }]);
  });

  it('refuses what would not read back', () => {
    expect(() => setSetting(file([a], -1), { name: 'a', value: 'null' })).toThrow(RangeError);
    expect(() => setSetting(file([a]), { name: 'a\n', value: 'v', packageName: 'p' })).toThrow(RangeError);
    expect(() => setSetting(file([a]), { name: 'c', value: 'v' })).toThrow('packageName of a new row');
    expect(() => setSetting(file([a]), { name: 'a', value: 1 })).toThrow(TypeError);
    expect(() => setSetting(file([a]).subarray(0, -8), { name: 'a', value: 'v' })).toThrow('cut short');
  });
});

it('refuses a string that is too long for ABX', () => {
  const set = (length) =>
    setSetting(vector('framework/abx/settings_secure.abx'), { name: 'android_id', value: 'x'.repeat(length) });
  expect(parseSettings(set(65535)).settings[0].value).toHaveLength(65535);
  expect(() => set(65536)).toThrow('65535');
});

it('keeps comments, quotes and line endings, and writes what a phone can read', () => {
  const text = `<settings version='1'>\r\n\t<!-- c -->\r\n\t<setting id='0' name='a' value='x & y'/>\r\n</settings>`;
  const added = text.replace('</', '\t<setting id="1" name="b" value="v" package="p" />\r\n</');
  const set = (input) => Buffer.from(setSetting(input, { name: 'b', value: 'v', packageName: 'p' })).toString();
  expect(set(`\uFEFF${text}`)).toBe(`\uFEFF${added}`);
  expect(set(Buffer.from(`\uFEFF$ adb shell cat x\r\n${text}`, 'utf16le'))).toBe(added);
});

it("keeps every token and both UTF-8 flavours of Android's ABX", () => {
  for (const name of ['tokens', 'types', 'unicode-3plus3', 'interning']) {
    const root = Buffer.from('32ffff000873657474696e677333ffff000873657474696e6773', 'hex');
    const before = vector(`framework/abx/${name}.abx`).subarray(0, -1);
    const after = setSetting(Buffer.concat([before, root]), { name: 'a', value: 'v', packageName: 'p' });
    expect(hex(after.subarray(0, before.length))).toBe(hex(before));
  }
});

describe.each([
  ['text', toText],
  ['ABX', toAbx],
])('the user key in %s', (_, encode) => {
  const KEY = '0123456789ABCDEF'.repeat(4);
  const table = (version, ...rows) => encode(e('settings', { version }, ...rows));
  const keyRow = e('setting', { id: '0', name: 'userkey', value: KEY, package: 'android' });
  const withKey = (file, value) => setSetting(file, { name: 'userkey', value, packageName: 'android' });

  it.each(['oops', '', KEY.slice(1), KEY.slice(16), `${KEY}\n`, `0x${KEY.slice(2)}`])(
    'cannot be set to %j',
    (value) => {
      for (const file of [table(-1, keyRow), table(-1), table(200, keyRow)]) {
        expect(() => withKey(file, value)).toThrow(RangeError);
        expect(() => withKey(file, value)).toThrow(/^(?!.*ABCDEF).*32 or 64 hex digits/);
      }
    },
  );

  it.each(['F'.repeat(64), 'F'.repeat(32)])('can be set to %s', (value) => {
    expect(parseSettings(withKey(table(-1, keyRow), value)).settings).toMatchObject([{ value }]);
  });

  it('is a row like any other in the secure table', () => {
    expect(parseSettings(withKey(table(220), 'oops')).settings).toMatchObject([{ value: 'oops' }]);
  });
});
