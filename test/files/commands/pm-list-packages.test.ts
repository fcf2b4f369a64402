import { describe, expect, it } from 'vitest';
import { FormatError, parsePmListPackages } from '../../../src/files/index.js';

describe('pm list packages', () => {
  it.each([
    ['package:org.demo.mail uid:10211,1010211', { uids: [10211, 1010211] }],
    [
      'package:/data/app/~~Qx==/org.demo.mail-Zk==/base.apk=org.demo.mail  installer=null',
      { path: '/data/app/~~Qx==/org.demo.mail-Zk==/base.apk' },
    ],
    ['package:/system/My App/a.apk=org.demo.mail', { path: '/system/My App/a.apk' }],
    [
      'package:org.demo.mail versionCode:9007199254740993 stopped=false  installer=org.store uid:10211',
      { versionCode: '9007199254740993', installer: 'org.store', uids: [10211] },
    ],
  ])('reads %s', (line, fields) => {
    expect(parsePmListPackages(line)).toStrictEqual([{ packageName: 'org.demo.mail', uids: [], ...fields }]);
  });

  it('takes no output for no match', () => {
    expect(parsePmListPackages('')).toEqual([]);
  });

  it.each([
    'package:',
    'package:/data/app/a==/base.apk',
    'package:a.b uid:1,',
    'package:a.b c.d',
    'package:a.b package:c.d',
  ])('refuses %j', (line) => {
    expect(() => parsePmListPackages(line)).toThrow(FormatError);
  });

  it('explains a user that the shell cannot reach', () => {
    const text =
      "\nException occurred while executing 'list':\njava.lang.SecurityException: Shell does not have permission to access user 150\n\tat x";
    for (const input of [text, `package:android${text}`.replaceAll('\n', '\r\r\n'), text.split('\n')[2]])
      expect(() => parsePmListPackages(input)).toThrow(/user 150.*--user 0/);
  });
});
