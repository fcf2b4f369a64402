import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { deviceFromFiles } from '../../../../src/files/index.js';
import { FILES, SSAIDS, load } from '../../../support/changed-files.js';
import { thrown } from '../../../support/device.js';
import { SSAID, systemFiles } from '../../../support/system-files.js';
import { toAbx } from '../../../support/xml.js';

const MAIL = 'org.demo.mail';

describe.each([
  ['packages.xml', ['packages-backup.xml'], 'packages.xml.reservecopy'],
  [
    'users/0/package-restrictions.xml',
    ['users/0/package-restrictions-backup.xml'],
    'users/0/package-restrictions.xml.reservecopy',
  ],
  ['users/userlist.xml', ['users/userlist.xml.backup', 'users/userlist.xml.bak'], 'users/userlist.xml.reservecopy'],
  ['users/10.xml', ['users/10.xml.backup', 'users/10.xml.bak'], 'users/10.xml.reservecopy'],
  [SSAIDS, [`${SSAIDS}.bak`], `${SSAIDS}.fallback`],
])('the copies of %s', (path, setAside, spare) => {
  const healthy = load().device;
  const root = /<([a-z-]+)/.exec(FILES[path].toString())[1];
  const other = `<${root} id="10"/>`;

  it('prefers the one that was set aside for a write', () => {
    for (const copy of setAside) {
      const { device, warnings } = load({ [copy]: FILES[path], [path]: other });
      expect([device, warnings]).toEqual([healthy, [expect.stringContaining(copy)]]);
    }
  });

  it('turns to the spare only if the file is damaged', () => {
    expect(load({ [spare]: other })).toEqual({ device: healthy, warnings: [] });
    const { device, warnings } = load({ [path]: '', [spare]: FILES[path] });
    expect([device, warnings]).toEqual([healthy, [expect.stringContaining(`${spare} is read instead`)]]);
  });

  it('reads a spare alone only where Android would', () => {
    const { warnings } = load({ [path]: undefined, [spare]: FILES[path] });
    expect(warnings[0]).toContain(`${spare} is ${spare.endsWith('fallback') ? 'not ' : ''}read`);
  });
});

it.each([
  ['empty', Buffer.of(), /empty/],
  ['encrypted', createHash('shake256', { outputLength: 4096 }).update('').digest(), /encrypted/],
  ['zeroed', Buffer.alloc(4096), /zeros/],
  ['cut', systemFiles(toAbx)[SSAIDS].subarray(0, 60), /cut short/],
])('names the cause of a file that is %s, and can skip it', (_, bytes, cause) => {
  const error = thrown(() => load({ [SSAIDS]: bytes }));
  expect(error).toMatchObject({ name: 'FormatError', file: SSAIDS, message: expect.stringMatching(cause) });
  expect(error.message).toMatch(/^(?!.*UTF-8).*skipDamaged/);
  const { device, warnings } = load({ [SSAIDS]: bytes }, { skipDamaged: true });
  expect([warnings, device.androidId(MAIL, { userId: 10 })]).toEqual([[expect.stringMatching(cause)], SSAID]);
});

it("takes a Map, with a zip's folder entries in it", () => {
  const entries = Object.entries({ '': '', 'users/': '', 'users/0/': '', 'users/10': '', ...FILES });
  const files = new Map([['data/', ''], ...entries.map(([path, bytes]) => [`data/system/${path}`, bytes])]);
  expect(deviceFromFiles(files)).toEqual(load());
});
