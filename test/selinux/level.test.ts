import { describe, expect, it } from 'vitest';
import { selinuxLevel } from '../../src/index.js';
import { NEWEST } from '../support/vectors.js';

const ALL = 's0:c106,c256,c522,c768';
const USER = 's0:c522,c768';

describe('selinuxLevel', () => {
  it.each([
    [10396, {}, 's0:c140,c257,c512,c768'],
    [30010106, {}, 's0:c106,c256,c556,c769'],
    [1010106, { apiLevel: 22 }, 's0'],
    [1010106, { apiLevel: 23 }, USER],
    [1010106, { apiLevel: 27, targetSdk: 28 }, USER],
    [1010106, { apiLevel: 28 }, ALL],
    [1010106, { targetSdk: 27 }, USER],
    [1010106, { targetSdk: 28 }, ALL],
    [1010106, { privileged: true }, USER],
    [1010106, { privileged: true, levelFrom: 'all' }, ALL],
    [1010106, { levelFrom: 'app' }, 's0:c106,c256'],
    [1010106, { levelFrom: 'none' }, 's0'],
    [1099106, { apiLevel: 22 }, 's0'],
    [1099106, { apiLevel: 27 }, USER],
    [1099106, { apiLevel: 28 }, ALL],
    [1090106, { apiLevel: 29 }, ALL],
    [1099106, { apiLevel: 29 }, 's0:c146,c291,c522,c768'],
    [1099106, { apiLevel: 30 }, USER],
    [1020106, { apiLevel: 32 }, 's0:c122,c295,c522,c768'],
    [1020106, { apiLevel: 33, targetSdk: 23 }, ALL],
    [1030106, { apiLevel: 36 }, 's0:c122,c295,c522,c768'],
    [1030106, { apiLevel: 37 }, ALL],
    [1030106, { apiLevel: NEWEST }, ALL],
    [1001000, {}, 's0'],
    [1068, { apiLevel: 27 }, 's0'],
    [1068, { apiLevel: 28 }, 's0:c44,c260,c512,c768'],
    [1073, { apiLevel: 28 }, 's0'],
    [1073, { apiLevel: 29 }, 's0:c49,c260,c512,c768'],
    [1073, { apiLevel: 30 }, 's0:c49,c260,c512,c768'],
    [1073, { apiLevel: 31 }, 's0'],
    [1037, { apiLevel: 30 }, 's0'],
    [1037, { apiLevel: 31 }, 's0:c13,c260,c512,c768'],
  ])('gives uid %i with %j the level %s', (uid, options, level) => {
    expect(selinuxLevel(uid, options)).toBe(level);
  });

  it('refuses what it cannot label', () => {
    for (const [uid, options] of [[-1], [89999], [10000, { levelFrom: 'both' }], [10000, { targetSdk: -1 }]])
      expect(() => selinuxLevel(uid, options)).toThrow(RangeError);
    for (const [uid, options] of [['10106'], [10000, { target: 28 }], [10000, { privileged: 1 }]])
      expect(() => selinuxLevel(uid, options)).toThrow(TypeError);
  });
});
