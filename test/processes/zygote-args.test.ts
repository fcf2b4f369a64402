import { expect, it } from 'vitest';
import { zygoteArgs } from '../../src/index.js';
import { APP, withTwoUsers } from '../support/device.js';

it("spells the zygote's arguments, with no empty group list", () => {
  const device = withTwoUsers(35);
  expect(zygoteArgs(device.startProcess(APP))).toEqual([
    '--setuid=10000',
    '--setgid=10000',
    '--setgroups=50000,20000,9997',
  ]);
  expect(zygoteArgs(device.startProcess(APP, { isolated: true }), device)).toEqual([
    '--setuid=99000',
    '--setgid=99000',
  ]);
});
