import { describe, expect, it } from 'vitest';
import { deviceFromAdb, parsePmListUsers } from '../../../src/files/index.js';
import { USER_DUMP, packageDump, userDump } from '../../support/dumps.js';
import { LEVELS, NEWEST } from '../../support/vectors.js';

describe('dumpsys user', () => {
  const USERS = [
    { id: 0, name: '', flags: 0x4c13, running: true, type: 'system', serialNumber: 0 },
    { id: 150, name: 'Büro', flags: 0x1010, running: false, type: 'private', parentId: 0, serialNumber: 12 },
  ];

  it.each(LEVELS.filter((level) => level >= 30))(
    'reads the layout of API %i, and gives no user the restrictions of others',
    (level) => {
      expect(parsePmListUsers(userDump(level))).toStrictEqual(USERS);
      const { users, userConfig } = deviceFromAdb({
        packages: packageDump(level),
        users: userDump(level),
      }).device.toJSON();
      expect([userConfig.maxUsers, users.map(({ restrictions }) => restrictions)]).toEqual([
        3,
        [['no_add_clone_profile'], []],
      ]);
    },
  );

  it.each([
    'DUMP OF SERVICE user:\nService host process PID: 508\nThreads in use: 0/32\nClient PIDs: 1, 2\n',
    'DUMP OF SERVICE NORMAL user:\nStability: system stability\nClient PIDs are not available for local binders.\n',
    'caf\xe9\n',
  ])('is the same below %j', (start) => {
    expect(parsePmListUsers(Buffer.concat([Buffer.from(start, 'latin1'), Buffer.from(USER_DUMP)]))).toEqual(USERS);
  });

  it.each(['', ' (built-in value: 4)', ' (limit reached)', ' (built-in value: 4) (limit reached)'])(
    'takes the limit from "Max switchable users: 1%s"',
    (rest) => {
      const users = USER_DUMP.replace(/Max users.*/, `Max switchable users: 1${rest}`);
      expect(deviceFromAdb({ packages: packageDump(NEWEST), users }).device.users.supportsMultipleUsers()).toBe(false);
    },
  );

  it.each([
    ['the first heading', /  UserInfo\{0.*\n/, /line 4: .*no user can take/],
    ['a later heading', /  UserInfo\{150.*\n/, /no user can take/],
    ['a whole user', /  UserInfo\{150[^]*?\n\n/, /user 150 is named here/],
  ])('is refused where it has lost %s', (_, lost, cause) => {
    expect(() => parsePmListUsers(USER_DUMP.replace(lost, ''))).toThrow(cause);
  });

  it('refuses a name in a code page', () => {
    expect(() => parsePmListUsers(Buffer.from(USER_DUMP, 'latin1'))).toThrow('save it as UTF-8');
  });
});
