import { expect, it } from 'vitest';
import { FormatError, formatProcStatus, parseProcStatus } from '../../../src/files/index.js';

it('reads the real ids of a status file, and refuses part of one or two', () => {
  const text = 'Name:\ta: b\\n\\\\\nPid:\t5\nUid:\t1\t2\t3\t4\nGid:\t6\t7\t8\t9\nGroups:\t\n';
  expect(parseProcStatus(text)).toEqual({ name: 'a: b\n\\', pid: 5, uid: 1, gid: 6, gids: [] });
  for (const bad of [text.replace('Groups:', ''), text.replace('\t4', ''), text + text])
    expect(() => parseProcStatus(bad)).toThrow(FormatError);
});

it.each([
  ['org.demo.longername', 'demo.longername'],
  ['com.android.systemui', 'ndroid.systemui'],
  ['org.demo.abcdef', 'org.demo.abcdef'],
  ['org.demo.a\\bcdefg', 'g.demo.a\\\\bcdefg'],
  ['org.demo:机机机机机机', '机机机机机'],
])('writes the status of %s as a kernel does', (processName, printed) => {
  const text = formatProcStatus({
    pid: 1,
    uid: 10007,
    gid: 10007,
    gids: [3003, 50007, 20007, 9997, 1007],
    processName,
  });
  expect(text).toContain(`Name:\t${printed}\n`);
  expect(text).toContain('Groups:\t1007 3003 9997 20007 50007 \n');
});

it('writes an awkward process name as one value, or refuses it', () => {
  const status = (processName) => formatProcStatus({ pid: 1, uid: 2, gid: 3, gids: [], processName });
  for (const name of ['"<&😀', 'a\\nb']) expect(parseProcStatus(status(name)).name).toBe(name);
  for (const name of ['a\nUid:\t0', ' a', 'a\r', 'a\u2028b']) expect(() => status(name)).toThrow(RangeError);
});
