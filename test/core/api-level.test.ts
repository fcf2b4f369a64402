import { expect, it } from 'vitest';
import { Device, computeSsaid } from '../../src/index.js';

const KEY = Buffer.alloc(32, 7);

it('says which API level an Android version is', () => {
  expect(() => new Device({ apiLevel: 14 })).toThrow('Android 14 is API 34');
  expect(() => computeSsaid(KEY, ['aa'], { apiLevel: 8 })).toThrow('Android 8 is API 26');
});
