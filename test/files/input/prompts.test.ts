import { describe, expect, it } from 'vitest';
import {
  deviceFromAdb,
  parseDumpsysPackage,
  parsePackagesList,
  parsePmListPackages,
  parsePmListUsers,
  parsePs,
  parseXml,
  setSetting,
} from '../../../src/files/index.js';
import { packageDump } from '../../support/dumps.js';
import { LINE_READERS, XML_READERS } from '../../support/system-files.js';

/** Each is all that the shell prints before a command. */
const PROMPTS = [
  'generic:/ $ ',
  'me@host:~/work$ ',
  '\nme@DESKTOP-7 MINGW64 ~/work (main)\n$ ',
  '(.venv)\nAnn Lee@PC MINGW32 /c/Users/Ann Lee\n$ ',
  '(base) me@PC UCRT64 ~\n$ ',
  '\n┌──(kali㉿kali)-[~/work]\n└─$ ',
  '┌──(venv)─(root💀kali)-[/tmp]\n└─# ',
  '╭─me@host ~/work\n╰─➤ ',
  '\nwork on \ue0a0 main [!?] via 🐍 v3.11.4 took 2s\n❯ ',
  'android-identity is 📦 v1.0.0 via ⬢ v20.19.0\n❯ ',
  '~/work\n❯ ',
  '\nDownloads\n❯ ',
  '~/work ❯ ',
  'C:\\Users\\me\nλ ',
  '(.venv) PS C:\\x> ',
  '(base) C:\\>',
  '(base) (.venv) c:\\tools>',
  '(base) ➜  work git:(main) ✗ ',
  '(.venv) $ ',
];

describe.each([...XML_READERS, ...LINE_READERS])('$name', ({ read, input }) => {
  it.each(['\n', '\r\n'])('reads a copied terminal with the line ending %j as the clean text', (ending) => {
    for (const prompt of PROMPTS) {
      const copied = `${prompt}adb shell cat a\n${input.trimEnd()}\n${prompt}\n${prompt}exit`;
      expect(read(copied.replaceAll('\n', ending))).toStrictEqual(read(input));
    }
  });
});

it.each(['package:a.b uid:10001', 'package:a.b'])('keeps the row %j just above a prompt of one line', (row) => {
  expect(parsePmListPackages(`${row}\n❯ `)).toMatchObject([{ packageName: 'a.b' }]);
  expect(parsePs('USER PID NAME\n\nroot 1 init\n❯ ')).toMatchObject([{ name: 'init' }]);
});

it.each(PROMPTS)('leaves %j out of an edited file', (prompt) => {
  const file = (value) => `<settings version="-1"><setting name="a" value="${value}"/></settings>`;
  const edited = setSetting(`${prompt}cat a\n${file('b')}\n${prompt}`, { name: 'a', value: 'c' });
  expect(Buffer.from(edited).toString().trimEnd()).toBe(file('c'));
});

it('skips a prompt on the last line of XML, and no other text', () => {
  expect(parseXml('<a/>generic:/ $ ')).toEqual(parseXml('<a/>'));
  for (const text of ['<a/>\nmore', '<a/>\n$ cat b\n<b/>']) expect(() => parseXml(text)).toThrow('end of the input');
});

it.each([
  [parsePmListPackages, '> package:a.b uid:10001\n'],
  [parsePmListPackages, 'package:android uid:1000\ngeneric:/ $ package:a.b uid:10001\n'],
  [(packages) => deviceFromAdb({ packages }), 'package:android uid:1000\n> package:a.b uid:10001\n'],
  [parsePackagesList, 'android 1000 0 /data/system\n> a.b 10001 0 /data/data/a.b\n'],
  [parsePs, 'USER PID PPID NAME\n> root 1 0 init\n'],
  [parsePmListPackages, 'package:android uid:1000\n> > package:a.b uid:10001\n'],
  [parsePmListPackages, 'package:android uid:1000\n> >> me@host:~$ package:a.b uid:10001\n'],
  [parsePackagesList, 'android 1000 0 /data/system\n> > a.b 10001 0 /data/data/a.b\n'],
  [parsePmListUsers, 'Users:\n\tUserInfo{0:Owner:13}\n> > \tUserInfo{10:Work:30}\n'],
  [parsePmListUsers, '0: id=0, name=Owner, flags=ADMIN\n> > > 1: id=10, name=Work, flags=FULL\n'],
  [parsePmListUsers, 'UserInfo{0:Owner:13} serialNo=0\n> >   UserInfo{10:Work:30} serialNo=10\n'],
  [parseDumpsysPackage, `${packageDump(34)}> >   Package [a.b] (1):\n> >     appId=10001\n`],
  [parsePs, 'USER PID NAME\n> u0_a1 22 org.a\n'],
  [parsePs, 'USER PID NAME\n> > vendor_own 22 org.a\n'],
  [parsePs, 'PID USER NAME\ngeneric:/ $ 22 u0_a1 org.a\n'],
  [parsePs, 'root 1 0 10 2 0 0 S init\n> > u0_a1 22 1 10 2 0 0 S org.a\n'],
])('refuses output behind a quote mark or a prompt: case %#', (read, text) => {
  expect(() => read(text)).toThrow(/quote mark before the output; remove that/);
});

it.each(['$ kill 951 952', 'generic:/ $ timeout 5 ps', '> > adb shell ps'])('skips %j below the rows of ps', (line) => {
  expect(parsePs(`USER PID NAME\nroot 1 init\n${line}\n`)).toMatchObject([{ name: 'init' }]);
});

it('reads a row that looks like a prompt', () => {
  const text = 'NAME USER PID ARGS\nvendor.x@1.0-service system 12 sh -c a > b\n';
  expect(parsePs(text)).toMatchObject([{ name: 'vendor.x@1.0-service', uid: 1000 }]);
});
