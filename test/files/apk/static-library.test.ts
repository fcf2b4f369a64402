// The names are those of PackageManagerService.renameStaticSharedLibraryPackage.
import { expect, it } from 'vitest';
import { parseApk } from '../../../src/files/index.js';
import { manifestOf } from '../../support/apk.js';
import { deviceOn, thrown } from '../../support/device.js';
import { NEWEST, vector } from '../../support/vectors.js';
import { signingBlockOf, zip } from '../../support/zip.js';

const NAME = 'org.demo.library';
const block = signingBlockOf(vector('apk/v2.apk'));

const library = (attributes) => ['static-library', { name: 'org.demo.other', ...attributes }];
const application = (...children) => ['application', {}, [['meta-data', {}], ...children]];

function apkOf(children, { utf8, ...attributes } = {}) {
  return zip({ 'AndroidManifest.xml': manifestOf({ package: NAME, ...attributes }, children, utf8) }, { block });
}

it.each([true, false])('installs two versions as two packages, with UTF-8 strings: %s', (utf8) => {
  const device = deviceOn(NEWEST);
  const installed = [609904333, 0, 609904333].map((version) => {
    const { packageName } = device.install(parseApk(apkOf([application(library({ version }))], { utf8 }), device));
    return [packageName, device.uidOf(packageName)];
  });
  expect(installed).toEqual([
    [`${NAME}_609904333`, 10000],
    [`${NAME}_0`, 10001],
    [`${NAME}_609904333`, 10000],
  ]);
});

it.each([
  [25, 1, NAME],
  [26, 1, `${NAME}_7`],
  [27, 1, `${NAME}_7`],
  [28, 1, `${NAME}_4294967303`],
  [35, 2147483647, `${NAME}_9223372032559808519`],
])('on API %i names version 7 with the major version %i as %s', (apiLevel, versionMajor, packageName) => {
  const apk = apkOf([application(library({ version: 7, versionMajor }))]);
  expect(parseApk(apk, { apiLevel }).packageName).toBe(packageName);
});

it.each([
  ['an app that uses a library', [application(['uses-static-library', { name: 'a.b', version: 7 }])]],
  ['a declaration outside <application>', [application(), library({ version: 7 })]],
])('leaves the name of %s', (_, children) => {
  expect(parseApk(apkOf(children)).packageName).toBe(NAME);
});

it.each([
  ['no version', [library({})], /android:version/],
  ['a negative version', [library({ version: -1 })], /android:version/],
  ['two declarations', [library({ version: 1 }), library({ version: 2 })], /more than one/],
])('refuses a library with %s', (_, children, cause) => {
  expect(thrown(() => parseApk(apkOf([application(...children)])))).toMatchObject({
    name: 'FormatError',
    message: expect.stringMatching(cause),
  });
});

it('refuses a library in a shared user', () => {
  const apk = apkOf([application(library({ version: 1 }))], { sharedUserId: 'a.b' });
  expect(thrown(() => parseApk(apk)).code).toBe('INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID');
});
