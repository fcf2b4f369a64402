import { expect, it } from 'vitest';
import { FormatError, parseId } from '../../../src/files/index.js';

it('reads id with or without names and groups', () => {
  expect(parseId('uid=1010007(u10_a7) gid=1010007 euid=0(root) groups=3003(inet),1009997 context=u:r:su:s0')).toEqual({
    uid: 1010007,
    gid: 1010007,
    gids: [3003, 1009997],
    context: 'u:r:su:s0',
  });
  expect(parseId('uid=0(root) gid=0(root)').gids).toEqual([]);
  for (const text of ['uid=0(root)', 'uid=0(root) gid=0(root) groups=3003(in', 'uid=0 gid=0\nuid=1 gid=1'])
    expect(() => parseId(text)).toThrow(FormatError);
});

// The shapes are those of toybox's id.c up to Android 10, and from 11.
it.each([
  ['groups=10250(u0_a250), context=u:r:shell:s0', [10250]],
  ['groups=10250(u0_a250),', [10250]],
  ['groups=10250(u0_a250),,3003(inet),, context=u:r:shell:s0', [10250, 3003]],
  ['groups=10250(u0_a250),2999,3003(inet)', [10250, 2999, 3003]],
])('reads the id that ends in %j', (end, gids) => {
  expect(parseId(`uid=10250(u0_a250) gid=10250(u0_a250) ${end}`)).toMatchObject({ uid: 10250, gid: 10250, gids });
});

it.each(['groups=', 'groups=,3003(inet)'])('refuses the id that ends in %j', (end) => {
  expect(() => parseId(`uid=0(root) gid=0(root) ${end}`)).toThrow(FormatError);
});

it.each(['grupos=10250(a),3003(b)', 'groupes=3003'])(
  'refuses the translated field %s, and does not give no groups',
  (field) => {
    expect(() => parseId(`uid=10250(a) gid=10250(a) ${field}`)).toThrow(/expected the field "groups".*LC_ALL=C/);
  },
);

it.each(['euid=0(root) egid=0(root)', 'vendor=x'])('gives no groups where only %s follows the ids', (fields) => {
  expect(parseId(`uid=10250(a) gid=10250(a) ${fields}`)).toEqual({ uid: 10250, gid: 10250, gids: [] });
});
