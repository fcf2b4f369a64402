import { describe, expect, it } from 'vitest';
import { parsePackagesXml } from '../../../src/files/index.js';
import { CERTIFICATE, packagesTree } from '../../support/system-files.js';
import { toAbx, toText } from '../../support/xml.js';

describe('packages.xml', () => {
  it.each([
    ['text', toText],
    ['ABX', toAbx],
  ])('resolves certificates, lineages and shared users in %s', (_, encode) => {
    expect(parsePackagesXml(encode(packagesTree()))).toStrictEqual({
      apiLevel: 34,
      packages: [
        {
          packageName: 'android',
          appId: 1000,
          sharedUserId: 'android.uid.system',
          certificates: ['aa'],
          pastCertificates: [],
          system: true,
        },
        {
          packageName: 'org.demo.mail',
          appId: 10000,
          certificates: [CERTIFICATE],
          pastCertificates: [],
          system: false,
        },
        {
          packageName: 'org.demo.rotated',
          appId: 10002,
          certificates: ['bb'],
          pastCertificates: [{ certificate: CERTIFICATE, capabilities: 23 }],
          system: false,
        },
        {
          packageName: 'org.demo.updated',
          appId: 10003,
          sharedUserId: 'org.demo.shared',
          certificates: ['bb'],
          pastCertificates: [],
          system: true,
        },
      ],
      sharedUsers: [
        { name: 'android.uid.system', appId: 1000, certificates: ['aa'], pastCertificates: [] },
        { name: 'org.demo.shared', appId: 10003, certificates: ['bb'], pastCertificates: [] },
      ],
    });
  });

  it('reads the attributes of API 19', () => {
    const text =
      '<packages><last-platform-version internal="19" external="18"/><package name="__proto__" flags="1" userId="10000"/></packages>';
    expect(parsePackagesXml(text)).toMatchObject({
      apiLevel: 19,
      packages: [{ packageName: '__proto__', system: true, certificates: [] }],
    });
  });

  const withSigs = (sigs) => `<packages><package name="a.b" userId="10000">${sigs}</package></packages>`;
  it.each([
    ['<settings/>', 'expected the root <packages>'],
    ['<packages/><packages/>', 'second'],
    ['<packages><package name="a.b"/></packages>', 'no userId'],
    ['<packages><package userId="1"/></packages>', 'no name'],
    ['<packages><package name="a.b" userId="1e4"/></packages>', 'integer'],
    [withSigs('<sigs count="1"><cert index="3"/></sigs>'), 'certificate 3'],
    [withSigs('<sigs count="2"><cert index="0" key="aa"/></sigs>'), 'announces 2'],
    [withSigs('<sigs count="1"><cert index="0" key="aaz"/></sigs>'), 'hex'],
  ])('refuses %s', (text, cause) => {
    expect(() => parsePackagesXml(text)).toThrow(cause);
  });
});
