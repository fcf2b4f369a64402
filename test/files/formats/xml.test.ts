import { describe, expect, it } from 'vitest';
import { FormatError, parseSettings, parseXml, setSetting } from '../../../src/files/index.js';
import { thrown } from '../../support/device.js';
import { IS_LONG } from '../../support/random.js';
import { vector } from '../../support/vectors.js';
import { element as e, toAbx, toText } from '../../support/xml.js';

const VECTORS = [
  'types',
  'tokens',
  'unicode-4byte',
  'unicode-3plus3',
  'interning',
  'settings_secure',
  'settings_ssaid',
];
const abx = (name) => vector(`framework/abx/${name}.abx`);
const node = (name, attributes = {}, text = '', children = []) => ({ name, attributes, children, text });

function treeOf(events) {
  const open = [node('')];
  for (const { event, name, attributes, text } of events) {
    if (event === 'start') {
      open.at(-1).children.push(node(name, Object.fromEntries(attributes.map((each) => [each.name, each.value]))));
      open.push(open.at(-1).children.at(-1));
    } else if (event === 'end') open.pop();
    else if (['text', 'cdata', 'entityRef'].includes(event)) open.at(-1).text += text;
  }
  return open[0].children;
}

it.each(VECTORS)("reads %s.abx as Android's parser does", (name) => {
  expect(parseXml(abx(name))).toStrictEqual(treeOf(JSON.parse(vector(`framework/abx/${name}.json`))));
});

it.each([
  ['00000001', '1.4E-45'],
  ['7f7fffff', '3.4028235E38'],
  ['3a83126f', '0.001'],
  ['4b18967f', '9999999.0'],
  ['7f800000', 'Infinity'],
  ['0000000000000001', '4.9E-324'],
  ['7fefffffffffffff', '1.7976931348623157E308'],
  ['4059000000000000', '100.0'],
])('prints the float %s as Java does', (hex, text) => {
  const bytes = Buffer.from(`414258001032ffff000161${hex.length === 8 ? 'af' : 'bf'}0000${hex}33000011`, 'hex');
  expect(parseXml(bytes)[0].attributes.a).toBe(text);
});

it('leaves out an attribute of the null type', () => {
  expect(parseXml(Buffer.from('414258001032ffff0001611f000033000011', 'hex'))).toEqual([node('a')]);
});

it('reads all the syntax of text', () => {
  const text = `<?xml version="1.0"?><!-- <x> --><a b = 'it"s' c="&lt;&#10;&#x1F600;&amp;lt;" d="1\r\n2">x<?pi?> &gt;<![CDATA[<&amp;>]]><名/></a ><z/>`;
  expect(parseXml(text)).toStrictEqual([
    node('a', { b: 'it"s', c: '<\n😀&lt;', d: '1 2' }, 'x ><&amp;>', [node('名')]),
    node('z'),
  ]);
});

it('never expands the entities of a DOCTYPE', () => {
  const text = `<!DOCTYPE a [ <!-- it's > --> <!ENTITY x "bo>om"> <!ENTITY y SYSTEM "file:///absent"> ]><a b="&x;">&y;&constructor;</a>`;
  expect(parseXml(text)).toEqual([node('a', { b: '&x;' }, '&y;&constructor;')]);
});

it.each([
  ['<a>\n<b>\n</a>', 3],
  ['<a>\r<b>\r</a>', 3],
  ['<a b="1" b="2"/>', 1],
  ['<a\nb=1/>', 2],
  ['<a b="1"c="2"/>', 1],
  ['<a b/>', 1],
  ['<a/>\n</a>', 2],
  ['<a/>\n\nx', 3],
  ['<>', 1],
  ['<a><!x></a>', 1],
])('refuses %j at line %i', (text, line) => {
  expect(thrown(() => parseXml(text))).toMatchObject({ name: 'FormatError', line });
});

describe.each([
  ['text', toText],
  ['ABX', toAbx],
])('in %s', (_, encode) => {
  it('refuses every cut before the root closes, with a position', () => {
    const bytes = encode(
      e('settings', { version: 1 }, e('setting', { name: 'é', value: 'b', on: true }), e('x', {}, 'text')),
    );
    for (let length = 0; length < bytes.length - 1; length++) {
      for (const read of [parseXml, parseSettings]) {
        const error = thrown(() => read(bytes.subarray(0, length)));
        expect(error).toBeInstanceOf(FormatError);
        expect(error.line ?? error.offset).toBeTypeOf('number');
      }
    }
    expect(parseXml(bytes.subarray(0, -1))).toEqual(parseXml(bytes));
  });

  it('takes __proto__ and constructor for ordinary names', () => {
    const [root] = parseXml(
      encode(e('__proto__', JSON.parse('{"__proto__":"a","constructor":"b"}'), e('constructor'))),
    );
    expect([root.name, Object.entries(root.attributes), root.children[0].name]).toEqual([
      '__proto__',
      [
        ['__proto__', 'a'],
        ['constructor', 'b'],
      ],
      'constructor',
    ]);
  });

  it('nests to 256 and no deeper', () => {
    const nested = (depth) => (depth === 1 ? e('settings') : e('settings', {}, nested(depth - 1)));
    expect(parseXml(encode(nested(256)))).toHaveLength(1);
    for (const read of [parseXml, parseSettings]) expect(() => read(encode(nested(257)))).toThrow('limit of 256');
  });

  it.runIf(IS_LONG)('reads more names than the pool of ABX holds', () => {
    const attributes = Object.fromEntries(Array.from({ length: 70_000 }, (_, index) => [`a${index}`, String(index)]));
    expect(parseXml(encode(e('a', attributes, e('a69999'))))).toEqual([node('a', attributes, '', [node('a69999')])]);
  });
});

it.each([
  ['a string', (bytes) => bytes.toString()],
  ['UTF-8 and back', (bytes) => Buffer.from(bytes.toString())],
  ['added CRs', (bytes) => Buffer.from(bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1')],
  ["PowerShell's UTF-16", (bytes) => Buffer.from(`\uFEFF${bytes.toString('latin1')}`, 'utf16le')],
  ['dropped NULs', (bytes) => bytes.filter((byte) => byte !== 0)],
  ['a prompt above', (bytes) => Buffer.concat([Buffer.from('$ cat x\n'), bytes])],
])('suggests adb pull for ABX that was mangled by %s', (_, mangle) => {
  expect(thrown(() => parseXml(mangle(abx('settings_ssaid'))))).toMatchObject({
    name: 'FormatError',
    message: expect.stringMatching(/copy the file on the phone.*adb pull/),
  });
});

it('refuses ABX with bytes after its end, or a string that is not UTF-8', () => {
  expect(() => parseXml(Buffer.concat([abx('tokens'), abx('tokens')]))).toThrow(FormatError);
  expect(() => parseXml(Buffer.from('414258001032ffff0002c32833000011', 'hex'))).toThrow('not in UTF-8');
});

describe('ABX that Android reads, though its own writer would not make it', () => {
  const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
  // <a><b/></a>, with an attribute x="1" that belongs to no start tag.
  const STRAY = '2fffff000178000131';

  it.each([
    ['an attribute after an end tag', `41425800 10 32ffff000161 32ffff000162 330001 ${STRAY} 330000 11`],
    ['an attribute before the root', `41425800 10 ${STRAY} 32ffff000161 32ffff000162 330002 330001 11`],
    ['an attribute after the root', `41425800 10 32ffff000161 32ffff000162 330001 330000 ${STRAY} 11`],
    ['an attribute after a comment', `41425800 10 32ffff000161 290000 ${STRAY} 32ffff000162 330002 330000 11`],
    ['a second start of the document', '41425800 10 32ffff000161 10 32ffff000162 330001 330000 11'],
  ])('has no trace of %s', (_, bytes) => {
    expect(parseXml(hex(bytes))).toEqual([node('a', {}, '', [node('b')])]);
  });

  it("takes a stray attribute's name and pooled value into the pool", () => {
    const bytes =
      '41425800 10 32ffff000161 24000174 3fffff000178ffff000179 24000175 320001 3f00020001 330001 330000 11';
    expect(parseXml(hex(bytes))).toEqual([node('a', {}, 'tu', [node('x', { y: 'x' })])]);
  });

  it('keeps a stray attribute through setSetting', () => {
    const clean = toAbx(e('settings', {}, e('setting', { name: 'a', value: 'b', package: 'c' })));
    const rootEnd = clean.length - hex('330000 11').length;
    const bytes = Buffer.concat([clean.subarray(0, rootEnd), hex(STRAY), clean.subarray(rootEnd)]);
    const changed = setSetting(bytes, { name: 'a', value: 'longer' });
    expect(Buffer.from(setSetting(changed, { name: 'a', value: 'b' }))).toEqual(bytes);

    const added = Buffer.from(setSetting(bytes, { name: 'x', value: 'd', packageName: 'c' }));
    expect([added.includes(hex(STRAY)), parseSettings(added).settings.map(({ value }) => value)]).toEqual([
      true,
      ['b', 'd'],
    ]);
  });
});
