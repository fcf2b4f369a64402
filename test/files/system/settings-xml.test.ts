import { describe, expect, it } from 'vitest';
import { FormatError, parseSettings } from '../../../src/files/index.js';
import { vector } from '../../support/vectors.js';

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
