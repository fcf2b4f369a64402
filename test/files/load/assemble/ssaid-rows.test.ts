import { expect, it } from 'vitest';
import { deviceFromFiles, setSetting } from '../../../../src/files/index.js';
import { Device } from '../../../../src/index.js';
import { FILES, SSAIDS, load } from '../../../support/changed-files.js';
import { pull } from '../../../support/pull.js';

const MAIL = 'org.demo.mail';

const withRow = (name, value, packageName) => ({ [SSAIDS]: setSetting(FILES[SSAIDS], { name, value, packageName }) });

it.each([
  ['10002', 'org.elsewhere', 1],
  ['10002', MAIL, 1],
  ['10003', MAIL, 1],
  ['10003', 'org.former.member', 0],
])('an SSAID row %s for %s gives %i warnings of a copied file', (name, packageName, count) => {
  expect(load(withRow(name, 'ab', packageName)).warnings).toEqual(Array(count).fill(expect.stringContaining('copied')));
});

it("takes a shared user's row that names a former member, unless its value is foreign too", () => {
  const device = new Device({ apiLevel: 34 });
  for (const packageName of ['p.first', 'p.second']) device.install({ packageName, sharedUserId: 'p.shared' });
  device.androidId('p.first');
  device.uninstall('p.first');
  device.install({ packageName: 'p.first' });
  const files = pull(device);
  expect(deviceFromFiles(files).warnings).toEqual([]);

  const path = 'users/0/settings_ssaid.xml';
  files[path] = setSetting(files[path], { name: '10000', value: '0123456789abcdef' });
  expect(deviceFromFiles(files).warnings).toEqual([expect.stringContaining('copied from another install')]);
});

// Android's traces show that on API 28 to 35 a boot keeps the row of any app, if user 0 has a profile.
it.each([
  [27, 'managed', 1],
  [28, 'managed', 0],
  [35, 'managed', 0],
  [35, 'secondary', 1],
])(
  "on API %i, with a %s user, a row for that user's app in user 0 gives %i warnings of an orphan",
  (apiLevel, type, count) => {
    const device = new Device({ apiLevel });
    const { id: userId } = device.createUser({ type });
    device.install({ packageName: MAIL }, { userId });
    const files = pull(device);
    files[SSAIDS] = setSetting(files[SSAIDS], { name: '10000', value: 'ab', packageName: MAIL });
    const { warnings } = deviceFromFiles(files);
    expect(warnings.filter((warning) => warning.includes('orphan row'))).toHaveLength(count);
  },
);
