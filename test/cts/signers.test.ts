import { describe, expect, it } from 'vitest';
import { parsePackagesXml } from '../../src/files/index.js';
import { computeSsaid } from '../../src/index.js';
import { deviceOn, outcome } from '../support/device.js';
import { levelsFrom } from '../support/vectors.js';
import { GROUP, app, member, signedBy } from './support.js';

describe.each(levelsFrom(28))('cts PkgInstallSignatureVerificationTest, read on API 37, on %i', (apiLevel) => {
  it.each([
    ['testInstallV3KeyRotationGetApkContentsSigners', '1>2', 'c2', 'c1'],
    ['testInstallV2MultipleSignersGetApkContentsSigners', '1+2', 'c1,c2', ''],
    ['testInstallV3MultipleSignersInLineageGetSigningCertificateHistory', '1>2>3>4>5', 'c5', 'c1,c2,c3,c4'],
  ])('%s', (_, keys, current, past) => {
    const { certificates, pastCertificates } = deviceOn(apiLevel).install(app('a', keys));
    expect([certificates.join(), pastCertificates.map(({ certificate }) => certificate).join()]).toEqual([
      current,
      past,
    ]);
  });

  // The model shows PackageInfo.signatures only through the SSAID that is made from it.
  it('testInstallV3KeyRotationGetSignatures', () => {
    const device = deviceOn(apiLevel);
    device.install(app('a', '1>2'));
    expect(device.androidId('org.demo.a')).toBe(computeSsaid(device.settings.userKey(0), ['c1'], device));
  });

  it('testInstallV3KeyRotationHasDuplicateSigningCertificateHistory', () => {
    expect(() => deviceOn(apiLevel).install(app('a', '1>2>2'))).toThrow(RangeError);
  });
});

// Lineages meet only in a shared user, so each pair joins one, in both orders.
describe.each(levelsFrom(30))('base SigningDetailsTest, read on API 30, on %i', (apiLevel) => {
  function join(first, second) {
    const device = deviceOn(apiLevel);
    device.install(member('a', first));
    const joins = outcome(device, () => device.install(member('b', second))) === 'ok';
    return { joins, signing: device.toJSON().sharedUsers.find(({ name }) => name === GROUP).signing };
  }

  // With no merged lineage, the first one stays.
  it.each([
    ['neitherHasLineage', '1', '1', undefined],
    ['oneHasNoLineage', '1', '1>2', '1>2'],
    ['bothHaveSameLineage', '1>2', '1>2', undefined],
    ['oneIsAncestorWithLineage', '1>2', '1>2>3', '1>2>3'],
    ['singleSignerInMiddleOfLineage', '2', '1>2>3', '1>2>3'],
    ['noCommonLineage', '1>2', '3>4', undefined],
    ['bothPartialLineages', '1>2', '2>3', '1>2>3'],
    ['oneSubsetLineage', '2>3', '1>2>3>4', '1>2>3>4'],
    ['differentRootsOfTrust', '8>1>2', '9>1>2>3', undefined],
    ['divergedSignerInLineage', '1>8>2>3', '1>9>2>3', undefined],
    ['sameLineageDifferentCaps', '1>2>3', '1:1>2:1>3', '1:1>2:1>3'],
    ['commonLineageDivergedSigners', '1+2+3', '1+2+4', undefined],
    ['subLineageModifiedCaps', '2:7>3', '1:0>2:2>3>4', '1:0>2:2>3>4'],
  ])('mergeLineageWith_%s', (_, one, other, merged) => {
    expect([join(one, other).signing, join(other, one).signing]).toEqual(
      [merged ?? one, merged ?? other].map(signedBy),
    );
  });

  it.each([
    ['noLineageSameSingleSigner', '1', '1', true],
    ['noLineageSameMultipleSigners', '1+2', '2+1', true],
    ['noLineageDifferentSigners', '1+2', '2+3', false],
    ['oneWithOthersSignerInLineage', '1', '1>2', true],
    ['oneWithSameSignerWithoutLineage', '2', '1>2', true],
    ['bothHaveSameLineage', '1>2', '1>2', true],
    ['oneLineageIsAncestor', '1>2', '1>2>3', true],
    ['oneLineageIsSubset', '2>3', '1>2>3>4', true],
    ['differentRootOfTrustInLineage', '3>1>2', '4>1>2', false],
    ['differentSignerInMiddleOfLineage', '1>8>2>3', '1>9>2>3', false],
    ['overlappingLineages', '1>2', '2>3', true],
  ])('hasCommonAncestor_%s', (_, one, other, joins) => {
    expect([join(one, other).joins, join(other, one).joins]).toEqual([joins, joins]);
  });
});

// Only the suite's well-formed files.
describe('base PackageSignaturesTest, read on API 30', () => {
  const cert = (index, key, flags) =>
    `<cert index="${index}"${key ? ` key="c${key}"` : ''}${flags === undefined ? '' : ` flags="${flags}"`}/>`;
  const past = (...certs) => `<pastSigs count="${certs.length}">${certs.join('')}</pastSigs>`;
  const sigs = (certs, more = '') => `<sigs count="${certs.length}">${certs.join('')}${more}</sigs>`;

  it.each([
    ['testReadXmlWithOneSignerCompletesSuccessfully', '1', [sigs([cert(0, 1)])]],
    ['testReadXmlWithTwoV1V2Signers', '1+2', [sigs([cert(0, 1), cert(1, 2)])]],
    ['testReadXmlFromTwoSigsTagsWithSameSigner', '1', [sigs([cert(0, 1)]), sigs([cert(0)])]],
    [
      'testReadXmlWithSigningLineage',
      '1:3>2:7>3',
      [sigs([cert(0, 3)], past(cert(1, 1, 3), cert(2, 2, 7), cert(0, 0, 23)))],
    ],
    ['testReadXmlWithPastSignerWithNoCapabilities', '1:0>2', [sigs([cert(0, 2)], past(cert(1, 1, 0), cert(0, 0, 7)))]],
  ])('%s', (_, keys, signers) => {
    const apps = signers.map(
      (inner, index) => `<package name="a.p${index}" userId="${10000 + index}">${inner}</package>`,
    );
    expect(parsePackagesXml(`<packages>${apps.join('')}</packages>`).packages.at(-1)).toMatchObject(signedBy(keys));
  });
});

describe.each(levelsFrom(26))('cts SsaidTest, read on API 26, on %i', (apiLevel) => {
  function withApps() {
    const device = deviceOn(apiLevel);
    for (const spec of [app('a', '1'), app('b', '2')]) device.install(spec);
    return [device, device.androidId('org.demo.a'), device.androidId('org.demo.b')];
  }

  it('testValidSsaid', () => {
    const [device, ofA] = withApps();
    expect([ofA.length, device.androidId('org.demo.a')]).toEqual([16, ofA]);
  });

  it('testSsaidBetweenApps', () => {
    const [, ofA, ofB] = withApps();
    expect(ofA).not.toBe(ofB);
  });

  it('testSsaidAcrossInstalls', () => {
    const [device, , ofB] = withApps();
    device.uninstall('org.demo.b');
    device.install(app('b', '2'));
    expect(device.androidId('org.demo.b')).toBe(ofB);
  });
});
