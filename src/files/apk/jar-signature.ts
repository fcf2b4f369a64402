// Models how StrictJarVerifier finds the signers of a v1 signature. Nothing is verified.
import { ByteReader } from '../formats/byte-reader.js';
import { type DerValue, childrenOf, readDer } from '../formats/der.js';
import type { Zip } from '../formats/zip.js';
import { MIB } from '../input/limits.js';
import { checkSignerCount, refuseSignature } from './refusals.js';

const MAX_BLOCK_BYTES = MIB;
/** The tag of a certificate's version, and of a PKCS #7 block's certificates. */
const TAG_0 = 0xa0;

function textOf(value: DerValue | undefined): string {
  return value?.content.bytes.toString('latin1') ?? '';
}

/** Tools write one name in other string types, cases and spacings, so it is compared without those. */
function keyOf(issuer: DerValue | undefined, serialNumber: DerValue | undefined): string {
  const parts = childrenOf(issuer).flatMap(childrenOf).map(childrenOf);
  const name = parts.map(([type, value]) => `${textOf(type)}=${textOf(value).replace(/[\0 ]/g, '').toLowerCase()}`);
  return JSON.stringify([name, textOf(serialNumber).replace(/^\0+/, '')]);
}

function keyOfCertificate(certificate: DerValue): string {
  const fields = childrenOf(childrenOf(certificate)[0]);
  const [serialNumber, , issuer] = fields[0]?.tag === TAG_0 ? fields.slice(1) : fields;
  return keyOf(issuer, serialNumber);
}

/** A block has a bag of certificates in any order, and names its signer by issuer and serial number. */
function signerIn(block: Buffer, name: string): string {
  const reader = new ByteReader(block, name);
  const [, content] = childrenOf(readDer(reader));
  const fields = childrenOf(childrenOf(content)[0]);
  if (fields.length < 4) reader.fail('it is not a PKCS #7 signature');
  const bag = childrenOf(fields.find(({ tag }) => tag === TAG_0));
  const keys = bag.map(keyOfCertificate);
  for (const signerInfo of childrenOf(fields.at(-1))) {
    const [issuer, serialNumber] = childrenOf(childrenOf(signerInfo)[1]);
    const certificate = bag[keys.indexOf(keyOf(issuer, serialNumber))];
    if (certificate !== undefined) return certificate.whole.toString('hex');
  }
  return refuseSignature(`${name} lacks the certificate of its signer`);
}

/** In the order of the zip. A signature block counts only beside its .SF file. */
export function jarSigners(zip: Zip): string[] {
  const entries = zip.entries.filter(({ name }) => /^META-INF\//i.test(name));
  const names = new Set(entries.map(({ name }) => name.toUpperCase()));
  const blocks = entries.filter(
    ({ name }) => /\.(?:RSA|DSA|EC)$/i.test(name) && names.has(name.toUpperCase().replace(/\w+$/, 'SF')),
  );
  checkSignerCount(blocks.length);
  return blocks.map((entry) => signerIn(zip.read(entry, MAX_BLOCK_BYTES), entry.name));
}
