import { expect, it } from 'vitest';
import { formatPmListUsers, parsePmListUsers } from '../../src/files/index.js';
import { deviceOn } from '../support/device.js';

function listWith(name) {
  const device = deviceOn(35);
  device.createUser({ name });
  return formatPmListUsers(device);
}

it.each(['x:0}\n\tUserInfo{11:Fake', 'x:400} running\nmore', 'x:0}\r\nUserInfo{12:', `${'long '.repeat(10)}\nname`])(
  'refuses the name %j, which would not read back',
  (name) => {
    expect(() => listWith(name)).toThrow(RangeError);
  },
);

it.each(['A:b} running', 'two\nlines', ' <&"\'> é😀'])('writes the name %j as Android does', (name) => {
  expect(parsePmListUsers(listWith(name))).toMatchObject([{ id: 0 }, { id: 10, name }]);
});
