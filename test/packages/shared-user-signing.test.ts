// Each script was run on Android's own package manager.
import { expect, it } from 'vitest';
import { onLevels, play } from '../support/script.js';
import { NEWEST } from '../support/vectors.js';

const BARRED = 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE';

it.each(
  onLevels([
    [
      'a member that is not parsed',
      'install x a!>b @; uninstall x keep; reboot; install y a>b @; install z @',
      { 32: BARRED, 33: 'ok', [NEWEST]: 'ok' },
    ],
    [
      'a member with kept data whose code is in memory',
      'install x a!>b @; uninstall x keep; install y a>b @; install z @',
      { 34: BARRED, 35: 'ok' },
    ],
    ['a member that is gone', 'install x a>b @; install y a!>b @; uninstall y; install z @', { 33: BARRED }],
    [
      'a member that is gone, after a boot',
      'install x a>b @; install y a!>b @; uninstall y; reboot; install z @',
      { 32: BARRED, 33: 'ok' },
    ],
    [
      'an update that was removed',
      'image s @; install s a!>b @; uninstall s; install y @',
      { 34: 'ok', [NEWEST]: 'ok' },
    ],
  ]),
)('on API $apiLevel a key that was barred by $rule is $expected', ({ apiLevel, script, expected }) => {
  expect(play(apiLevel, script).result).toBe(expected);
});
