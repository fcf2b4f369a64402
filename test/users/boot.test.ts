// The flags and names that Android's own user manager gives at a boot.
import { expect, it } from 'vitest';
import { formatPmListUsers } from '../../src/files/index.js';
import { play } from '../support/script.js';
import { NEWEST } from '../support/vectors.js';

it.each([
  ['create private', 0x1000],
  ['create private; reboot', 0x1080],
  [`create private; upgrade ${NEWEST}`, 0x1080],
  ['create managed; reboot', 0x1020],
])('after `%s` the profile has the flags %i', (script, flags) => {
  expect(play(35, script).device.users.get(10).flags).toBe(flags);
});

it.each([
  [36, 'reboot', 0x813, 'Owner'],
  [37, 'reboot', 0x811, 'System User'],
  [NEWEST, 'reboot', 0x811, 'System User'],
  [36, 'create restricted; upgrade 37', 0x811, 'System User'],
])('on API %i after `%s` a headless user 0 has the flags %i and is called %s', (apiLevel, script, flags, name) => {
  const { device } = play(apiLevel, script, { headless: true });
  expect(device.users.get(0).flags).toBe(flags);
  expect(formatPmListUsers(device)).toContain(`{0:${name}:`);
});
