import { expect, it } from 'vitest';
import { Device, computeSsaid } from '../../src/index.js';

const KEY = Buffer.alloc(32, 7);

it('says which API level an Android version is', () => {
  expect(() => new Device({ apiLevel: 14 })).toThrow('Android 14 is API 34');
  expect(() => computeSsaid(KEY, ['aa'], { apiLevel: 8 })).toThrow('Android 8 is API 26');
});

// The first level of each version, from Build.VERSION_CODES.
it.each([
  [5, 21],
  [6, 23],
  [7, 24],
  [8, 26],
  [9, 28],
  [10, 29],
  [11, 30],
  [12, 31],
  [13, 33],
  [14, 34],
  [15, 35],
  [16, 36],
  [17, 37],
])('says that Android %i is API %i', (version, apiLevel) => {
  expect(() => new Device({ apiLevel: version })).toThrow(`(Android ${version} is API ${apiLevel})`);
});
