import { describe, expect, it } from 'vitest';
import { FormatError, parsePmListUsers } from '../../../src/files/index.js';

describe('pm list users', () => {
  it('reads hex flags and keeps a nameless user', () => {
    expect(parsePmListUsers('Users:\n\tUserInfo{0:Owner:4c13} running\n\tUserInfo{11::1010}')).toStrictEqual([
      { id: 0, name: 'Owner', flags: 19475, running: true, type: 'system' },
      { id: 11, name: '', flags: 4112, running: false },
    ]);
  });

  it.each(['a:b', ' {x}:10} running ', 'two\n\n$ lines', 'error: no', '访客 😀', 'a\u2028b'])(
    'reads the name %j',
    (name) => {
      expect(parsePmListUsers(`Users:\n\tUserInfo{10:${name}:400} (partial)\n`)).toEqual([
        { id: 10, name, flags: 0x400, running: false, type: 'secondary' },
      ]);
    },
  );

  it('takes null for no name', () => {
    expect(parsePmListUsers('UserInfo{10:null:1010}')[0].name).toBe('');
  });

  it.each([
    ['10', 'secondary'],
    ['410', 'secondary'],
    ['30', 'managed'],
    ['10021030', 'managed'],
    ['414', 'guest'],
    ['18', 'restricted'],
    ['610', 'demo'],
    ['1010', undefined],
    ['20000010', undefined],
  ])('the flags %s settle the type as %s', (flags, type) =>
    expect(parsePmListUsers(`UserInfo{95:a:${flags}}`)[0].type).toBe(type),
  );

  const VERBOSE = `3 users:

0: id=0, name=null, type=system.HEADLESS, flags=ADMIN|INITIALIZED|PRIMARY|SYSTEM (running)
1: id=10, name=a, flags=b, flags=ADMIN|FULL|INITIALIZED|MAIN (running) (current) (visible)
2: id=95, name=Dual, type=profile.CLONE, flags=INITIALIZED|PROFILE|20000000 (parentId=10) (partial)
`;

  it('reads cmd user list -v, with or without the types', () => {
    expect(parsePmListUsers(VERBOSE)).toStrictEqual([
      { id: 0, name: '', flags: 0x813, running: true, type: 'system' },
      { id: 10, name: 'a, flags=b', flags: 0x4412, running: true, type: 'secondary' },
      { id: 95, name: 'Dual', flags: 0x20001010, running: false, type: 'clone', parentId: 10 },
    ]);
    expect(() => parsePmListUsers(VERBOSE.replace(/2: .*/, ''))).toThrow('announces 3 users and has 2');
  });

  it.each([
    ['Owner', 'null'],
    ['Ann, Bo', 'Ann, Bo'],
    ['two\nlines', 'two\nlines'],
    ['a, unresolvedName=b', 'a, unresolvedName=b'],
  ])('reads the name %j from cmd user list -V', (name, stored) => {
    const row = `0: id=0, name=${name}, unresolvedName=${stored}, type=full.SYSTEM, flags=FULL`;
    expect(parsePmListUsers(row)).toStrictEqual([{ id: 0, name, flags: 0x400, running: false, type: 'system' }]);
  });

  it('takes the running users of API 24 from the end of dumpsys user', () => {
    const nougat =
      'Users:\n  UserInfo{0:a:13} serialNo=0\n  UserInfo{10:b:10} serialNo=10\n\n  Started users state: {0=3}';
    expect(parsePmListUsers(nougat).map(({ running }) => running)).toEqual([true, false]);
  });

  it.each(['Users:\n', 'Users:\n\tUserInfo{0:Own', 'Users:\n\tUserInfo{0:Own\n\tUserInfo{10:b:400}'])(
    'refuses %j',
    (text) => {
      expect(() => parsePmListUsers(text)).toThrow(FormatError);
    },
  );
});

it.each([
  'UserInfo{10:Guest:444} serialNo=10 isPrimary=false <partiallySetUp> [locked by admin]',
  'UserInfo{10:Guest:444} (not running) (Vendor.Word_2)',
  '1: id=10, name=Guest, type=full.GUEST, flags=DISABLED|FULL|GUEST (not running) <vendor>',
])('skips the unknown words in brackets of %s', (row) => {
  expect(parsePmListUsers(row)).toMatchObject([{ id: 10, name: 'Guest', flags: 0x444, running: false }]);
});
