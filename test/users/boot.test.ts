// The flags and names that Android's own user manager gives at a boot.
import { expect, it } from 'vitest';
import { deviceFromAdb, formatPmListUsers } from '../../src/files/index.js';
import { deviceOn } from '../support/device.js';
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
  [36, 'create restricted; upgrade 37', 0x811, 'System User'],
])('on API %i after `%s` a headless user 0 has the flags %i and is called %s', (apiLevel, script, flags, name) => {
  const { device } = play(apiLevel, script, { headless: true });
  expect(device.users.get(0).flags).toBe(flags);
  expect(formatPmListUsers(device)).toContain(`{0:${name}:`);
});

it.each([
  [36, 'ok'],
  [37, 'DELETE_FAILED_USER_RESTRICTED'],
])('on a headless API %i the removal of an update for all users is %s', (apiLevel, code) => {
  expect(play(apiLevel, 'image s; install s; uninstall s', { headless: true }).result).toBe(code);
});

it.each([
  [36, 'null'],
  [37, 'User'],
])('on API %i pm list users calls a user with no name %s', (apiLevel, name) => {
  const device = deviceOn(apiLevel);
  device.createUser();
  expect(formatPmListUsers(device)).toContain(`{10:${name}:400}`);
});

it.each([
  [36, 0],
  [37, 10],
])('on API %i a listed restricted profile of a headless device has the parent %i', (apiLevel, parentId) => {
  const users = 'Users:\n\tUserInfo{0:System:811}\n\tUserInfo{10:Driver:4412}\n\tUserInfo{11:Child:408}\n';
  const { device } = deviceFromAdb({ packages: 'package:android uid:1000', users }, { apiLevel });
  expect(device.users.get(11).parentId).toBe(parentId);
});
