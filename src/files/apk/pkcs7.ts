// Finds the signer's certificate in the PKCS #7 block of a v1 signature, such as META-INF/CERT.RSA.
import { ByteReader } from '../formats/byte-reader.js';
import { type DerValue, TAG_0, childrenOf, fieldsOfCertificate, firstChildOf, readDer } from '../formats/der.js';
import { refuseSignature } from './refusals.js';

/** A PKCS #7 SignedData structure has at least a version, the digest algorithms, the content and the signers. */
const MIN_SIGNED_DATA_FIELDS = 4;
/** Matches spaces, and the zero bytes that pad ASCII characters in a wide string type such as BMPString. */
const SPACES_AND_ZEROS = /[\0 ]/g;
const LEADING_ZEROS = /^\0+/;

function textOf(value: DerValue | undefined): string {
  return value?.content.bytes.toString('latin1') ?? '';
}

/**
 * Normalises one part of an issuer's name, such as `CN=Demo`, for comparison. Signing tools write the same name with
 * different string types, letter case and spacing, so those differences are removed.
 */
function normalisedNamePart(part: DerValue): string {
  const [type, value] = childrenOf(part);
  const text = textOf(value).replace(SPACES_AND_ZEROS, '').toLowerCase();
  return `${textOf(type)}=${text}`;
}

/** Joins an issuer and a serial number, which together identify a certificate, into a string for comparison. */
function certificateId(issuer: DerValue | undefined, serialNumber: DerValue | undefined): string {
  const nameParts = childrenOf(issuer).flatMap(childrenOf).map(normalisedNamePart);
  const serial = textOf(serialNumber).replace(LEADING_ZEROS, '');
  return JSON.stringify([nameParts, serial]);
}

/** Indexes certificates by `certificateId`. If several have the same id, the first is kept. */
function byId(certificates: readonly DerValue[]): Map<string, DerValue> {
  const found = new Map<string, DerValue>();
  for (const certificate of certificates) {
    const { issuer, serialNumber } = fieldsOfCertificate(certificate);
    const id = certificateId(issuer, serialNumber);
    if (!found.has(id)) found.set(id, certificate);
  }
  return found;
}

function idNamedBy(signerInfo: DerValue): string {
  const [_version, issuerAndSerialNumber] = childrenOf(signerInfo);
  const [issuer, serialNumber] = childrenOf(issuerAndSerialNumber);
  return certificateId(issuer, serialNumber);
}

/**
 * Returns the signer's certificate, in hex. A signature block can hold several certificates, in any order. The right
 * one is found by the issuer and serial number that the block gives for the signer.
 */
export function signerCertificateIn(block: Buffer, fileName: string): string {
  const reader = new ByteReader(block, fileName);
  const [_contentType, content] = childrenOf(readDer(reader));
  const signedData = childrenOf(firstChildOf(content));
  if (signedData.length < MIN_SIGNED_DATA_FIELDS) reader.fail('it is not a PKCS #7 signature');

  const certificateList = signedData.find(({ tag }) => tag === TAG_0);
  const certificates = byId(childrenOf(certificateList));
  const signerInfos = childrenOf(signedData.at(-1));
  for (const signerInfo of signerInfos) {
    const certificate = certificates.get(idNamedBy(signerInfo));
    if (certificate !== undefined) return certificate.whole.toString('hex');
  }
  refuseSignature(`${fileName} lacks the certificate of its signer`);
}
