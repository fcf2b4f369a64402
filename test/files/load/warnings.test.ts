import { expect, it } from 'vitest';
import { deviceFromFiles } from '../../../src/files/index.js';
import { FILES, SSAIDS, load, only, withRows } from '../../support/changed-files.js';

it('gives one warning for a file that every user lacks, and names each', () => {
  const absent = { 'users/0/settings_secure.xml': undefined, 'users/10/settings_secure.xml': undefined };
  expect(load(absent).warnings).toEqual([
    expect.stringMatching(
      /^users\/0\/settings_secure.xml is missing.*pull.*Also missing: users\/10\/settings_secure.xml$/,
    ),
  ]);
});

it('gives one warning for all the files that a lone packages.list lacks, and names each with what it costs', () => {
  const { warnings } = deviceFromFiles(only('packages.list'), { apiLevel: 34 });
  const lacking = Object.keys(FILES).filter((path) => path !== 'packages.list' && !path.includes('10'));
  expect(warnings).toEqual([expect.stringMatching(/^[^;]+; pull all of \/data\/system[^;]+$/)]);
  expect(lacking.filter((path) => !warnings[0].includes(`${path} is missing, so`))).toEqual([]);
});

it('counts the subjects of a warning past the first twenty-one', () => {
  const rows = Array.from({ length: 30 }, (_, index) => [String(10100 + index), 'ab', 'org.gone']);
  expect(load(withRows(...rows)).warnings).toEqual([
    expect.stringMatching(/^row 10100 .*row 10120 of \S+ and 9 more$/),
  ]);
});

it('gives one warning, with the paths to use, where nothing was read', () => {
  expect(deviceFromFiles({ 'settings_ssaid.xml': FILES[SSAIDS] }).warnings).toEqual([
    expect.stringMatching(/^nothing was read.*users\/0\/settings_ssaid.xml/),
  ]);
});
