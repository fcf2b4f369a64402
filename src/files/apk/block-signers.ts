// Models how ApkSignatureSchemeV2Verifier and V3Verifier find the signers in a signature. Nothing is verified.
import { DEFAULT_CAPABILITIES, type PastCertificate, type Signing } from '../../packages/signing.js';
import { ALL_BUT_SIGN_BIT } from '../../uid/java-int.js';
import { ByteReader } from '../formats/byte-reader.js';
import { fieldsOfCertificate, firstChildOf, readDer } from '../formats/der.js';
import { checkSignerCount, refuseSignature } from './refusals.js';
import type { BlockScheme } from './rules.js';

/** The ids of a v3 signer's attributes. */
const ATTRIBUTE = { LINEAGE: 0x3ba06f8c, FOR_PREVIEW: 0xc2a6b3ba };
/** The object identifiers of the post-quantum algorithm ML-DSA (2.16.840.1.101.3.4.3.18 and .19), in hex. */
const ML_DSA_IDS = new Set(['608648016503040312', '608648016503040313']);
/**
 * How many bytes of a key's algorithm identifier are compared with `ML_DSA_IDS`. An ML-DSA identifier has 9 bytes.
 * Comparing more than 9 ensures that a longer identifier with the same start does not match.
 */
const ALGORITHM_ID_BYTES = 16;
const MAX_LIST_LENGTH = 1000;

interface V3Signer {
  readonly certificate: string;
  /** The signer applies to the API levels from `minSdk` to `maxSdk`, inclusive. */
  readonly minSdk: number;
  readonly maxSdk: number;
  /**
   * The signer's lineage, which is its history of key rotations. It lists the certificates from the oldest to the
   * signer's own. Empty if the signer has no lineage.
   */
  readonly lineage: readonly PastCertificate[];
}

/** Reads a length-prefixed field, and returns a reader of its content. A signature is made of such fields. */
function readField(reader: ByteReader): ByteReader {
  const length = reader.uint32();
  return reader.part(length);
}

/** Reads all the remaining length-prefixed fields of `list`. */
function readItems(list: ByteReader): ByteReader[] {
  const items: ByteReader[] = [];
  while (!list.isDone) {
    items.push(readField(list));
    if (items.length > MAX_LIST_LENGTH) list.fail(`a list has more than ${MAX_LIST_LENGTH} items`);
  }
  return items;
}

function readCertificate(reader: ByteReader): string {
  const { bytes } = readField(reader);
  if (bytes.length === 0) reader.fail('a certificate is empty');
  return bytes.toString('hex');
}

/**
 * Returns the signer's own certificate, and moves `signedData` past the list of certificates. The signer's certificate
 * is the first in that list. Any others belong to its issuers.
 */
function readSignerCertificate(signedData: ByteReader): string {
  readField(signedData); // the digests
  const certificates = readField(signedData);
  return readCertificate(certificates);
}

function v2Signing(signers: readonly ByteReader[]): Signing {
  checkSignerCount(signers.length);
  if (signers.length === 0) refuseSignature('the v2 signature has no signer');
  const certificates = signers.map((signer) => {
    const signedData = readField(signer);
    return readSignerCertificate(signedData);
  });
  return { certificates, pastCertificates: [] };
}

function readLineageNode(node: ByteReader): PastCertificate {
  const signedData = readField(node);
  const certificate = readCertificate(signedData);
  const capabilities = node.uint32() & ALL_BUT_SIGN_BIT;
  return { certificate, capabilities };
}

function readLineage(attribute: ByteReader, signerCertificate: string): PastCertificate[] {
  attribute.skip(4); // the version
  const lineage = readItems(attribute).map(readLineageNode);

  const distinct = new Set(lineage.map(({ certificate }) => certificate));
  if (distinct.size < lineage.length) refuseSignature('the lineage repeats a certificate');
  const newest = lineage.at(-1);
  if (newest !== undefined && newest.certificate !== signerCertificate) {
    refuseSignature('the lineage does not end with the signer');
  }
  return lineage;
}

/** Returns a map from each attribute's id to a reader of its value. */
function readAttributes(signedData: ByteReader): Map<number, ByteReader> {
  const attributes = new Map<number, ByteReader>();
  for (const attribute of readItems(readField(signedData))) {
    const id = attribute.uint32();
    attributes.set(id, attribute);
  }
  return attributes;
}

/** Reads one signer of a v3, v3.1 or v3.2 signature. Returns `undefined` if it does not apply to `apiLevel`. */
function readV3Signer(signer: ByteReader, scheme: BlockScheme, apiLevel: number): V3Signer | undefined {
  const signedData = readField(signer);
  const certificate = readSignerCertificate(signedData);
  const minSdk = signer.int32();
  const maxSdk = signer.int32();
  if (apiLevel < minSdk || apiLevel > maxSdk) return undefined;

  signedData.skip(8); // the signed copies of minSdk and maxSdk
  const attributes = readAttributes(signedData);
  // A signer that is marked for a preview does not apply on the final release whose API level equals its `minSdk`. That
  // is because a preview reports the previous API level. For example, a signer for the preview of API 34 has `minSdk`
  // 33, but is not meant for the real API 33.
  const isForPreview = scheme !== 'v3' && attributes.has(ATTRIBUTE.FOR_PREVIEW);
  if (isForPreview && apiLevel === minSdk) return undefined;

  const lineageAttribute = attributes.get(ATTRIBUTE.LINEAGE);
  const lineage = lineageAttribute === undefined ? [] : readLineage(lineageAttribute, certificate);
  return { certificate, minSdk, maxSdk, lineage };
}

/** Returns the certificates that the signer had before its key rotations, oldest first. */
function ancestorsOf({ lineage }: V3Signer): PastCertificate[] {
  return lineage.slice(0, -1);
}

function isPostQuantum({ certificate }: V3Signer): boolean {
  const reader = new ByteReader(Buffer.from(certificate, 'hex'), "a signer's certificate");
  const { publicKey } = fieldsOfCertificate(readDer(reader));
  const algorithm = firstChildOf(publicKey);
  const algorithmId = firstChildOf(algorithm);
  if (algorithmId === undefined) return false;
  return ML_DSA_IDS.has(algorithmId.content.bytes.toString('hex', 0, ALGORITHM_ID_BYTES));
}

function agreeOnReleasesAndLineage(a: V3Signer, b: V3Signer): boolean {
  return (
    a.minSdk === b.minSdk &&
    a.maxSdk === b.maxSdk &&
    a.lineage.length === b.lineage.length &&
    JSON.stringify(ancestorsOf(a)) === JSON.stringify(ancestorsOf(b))
  );
}

/**
 * Combines the two signers of a v3.2 signature, one with a classical key and one with a post-quantum key. Android
 * treats the pair as a key rotation from the classical key to the post-quantum key.
 */
function hybridSigning(signers: readonly V3Signer[]): Signing {
  const postQuantum = signers.find(isPostQuantum);
  const classical = signers.find((signer) => !isPostQuantum(signer));
  if (signers.length !== 2 || postQuantum === undefined || classical === undefined) {
    refuseSignature('the v3.2 signature needs two signers, one classical and one ML-DSA');
  }
  if (!agreeOnReleasesAndLineage(postQuantum, classical)) {
    refuseSignature('the two signers of the v3.2 signature differ in their releases or their lineages');
  }

  const { certificate, lineage } = classical;
  const pastCertificates = lineage.length > 0 ? lineage : [{ certificate, capabilities: DEFAULT_CAPABILITIES }];
  return { certificates: [postQuantum.certificate], pastCertificates };
}

/**
 * Returns the current and past certificates that Android takes from one scheme's signature at `apiLevel`. Returns
 * `undefined` if a v3.1 or v3.2 signature has no signer for that API level; the caller then tries an older scheme.
 */
export function signingByScheme(signature: ByteReader, scheme: BlockScheme, apiLevel: number): Signing | undefined {
  const allSigners = readItems(readField(signature));
  if (scheme === 'v2') return v2Signing(allSigners);

  const signers = allSigners.map((each) => readV3Signer(each, scheme, apiLevel)).filter((each) => each !== undefined);
  const [signer] = signers;
  if (signer === undefined) {
    if (scheme === 'v3') refuseSignature(`the v3 signature has no signer for API ${apiLevel}`);
    return undefined;
  }

  if (scheme === 'v3.2') return hybridSigning(signers);
  if (signers.length > 1) refuseSignature(`the ${scheme} signature has several signers for API ${apiLevel}`);
  return { certificates: [signer.certificate], pastCertificates: ancestorsOf(signer) };
}
