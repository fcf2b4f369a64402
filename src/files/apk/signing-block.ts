// Models how ApkSignatureSchemeV2Verifier and V3Verifier find the signers. Nothing is verified.
import { DEFAULT_CAPABILITIES, type PastCertificate, type Signing } from '../../packages/signing.js';
import { ByteReader } from '../formats/byte-reader.js';
import { childrenOf, fieldsOfCertificate, readDer } from '../formats/der.js';
import { FormatError } from '../input/format-error.js';
import { MAX_INPUT_BYTES, MAX_PARTS, tooLarge } from '../input/limits.js';
import { checkSignerCount, refuseSignature } from './refusals.js';
import { type BlockScheme, apkRules } from './rules.js';

const WHAT = 'the APK Signing Block';
const MAGIC = 'APK Sig Block 42';
const FOOTER_LENGTH = 24;
const BLOCK_IDS = { v2: 0x7109871a, v3: 0xf05368c0, 'v3.1': 0x1b93ad61, 'v3.2': 0x70e1c89f };
/** The object identifiers 2.16.840.1.101.3.4.3.18 and .19. */
const ML_DSA = /^60864801650304031[23]$/;
const LINEAGE = 0x3ba06f8c;
const FOR_PREVIEW = 0xc2a6b3ba;
const MAX_LIST_LENGTH = 1000;

function sized(reader: ByteReader): ByteReader {
  return reader.part(reader.uint32());
}

function itemsOf(list: ByteReader): ByteReader[] {
  const items: ByteReader[] = [];
  while (!list.isDone)
    if (items.push(sized(list)) > MAX_LIST_LENGTH) list.fail(`a list has more than ${MAX_LIST_LENGTH} items`);
  return items;
}

function certificateIn(list: ByteReader): string {
  const { bytes } = sized(list);
  return bytes.length > 0 ? bytes.toString('hex') : list.fail('a certificate is empty');
}

/** The block stands just before the zip's directory. Of the values in it, the first of each scheme counts. */
function schemeBlocks(apk: Buffer, directoryOffset: number): Map<number, ByteReader> {
  const blocks = new Map<number, ByteReader>();
  const footer = directoryOffset - FOOTER_LENGTH;
  if (footer < 0 || apk.toString('latin1', footer + 8, directoryOffset) !== MAGIC) return blocks;
  const reader = new ByteReader(apk, WHAT, footer);
  const size = reader.uint64();
  reader.at = directoryOffset - size - 8;
  if (reader.uint64() !== size) reader.fail('its two sizes differ');
  if (size > MAX_INPUT_BYTES) throw new FormatError(tooLarge(WHAT, MAX_INPUT_BYTES));
  const pairs = reader.part(size - FOOTER_LENGTH);
  for (let count = 0; !pairs.isDone; count++) {
    if (count === MAX_PARTS) pairs.fail(`it has more parts than the limit of ${MAX_PARTS}`);
    // Android stops at the pair that it looks for, and so never meets padding or junk after it.
    const left = pairs.bytes.length - pairs.at - 8;
    const length = left < 0 ? 0 : pairs.uint64();
    if (length === 0 || (blocks.size > 0 && (length < 4 || length > left))) break;
    const pair = pairs.part(length);
    const id = pair.uint32();
    if (Object.values(BLOCK_IDS).includes(id) && !blocks.has(id)) blocks.set(id, pair);
  }
  return blocks;
}

/** Returns the signer's own certificate, and its signed data from there on. Any further certificates are its issuers'. */
function openSigner(signer: ByteReader): [certificate: string, rest: ByteReader] {
  const signedData = sized(signer);
  sized(signedData); // the digests
  return [certificateIn(sized(signedData)), signedData];
}

/** Oldest first, and ending with the current certificate. */
function readLineage(attribute: ByteReader, current: string): PastCertificate[] {
  attribute.skip(4); // the version
  const lineage = itemsOf(attribute).map((node) => ({
    certificate: certificateIn(sized(node)),
    capabilities: node.uint32() & 0x7fffffff,
  }));
  if (new Set(lineage.map(({ certificate }) => certificate)).size < lineage.length)
    refuseSignature('the lineage repeats a certificate');
  if ((lineage.at(-1)?.certificate ?? current) !== current) refuseSignature('the lineage does not end with the signer');
  return lineage;
}

interface V3Signer {
  readonly certificate: string;
  readonly lineage: readonly PastCertificate[];
  /** What the two signers of a hybrid must agree on: their releases, and all that came before them. */
  readonly terms: unknown;
}

/** None if the signer is for other releases. */
function readV3Signer(signer: ByteReader, scheme: BlockScheme, apiLevel: number): V3Signer[] {
  const [certificate, signedData] = openSigner(signer);
  const [minSdk, maxSdk] = [signer.uint32() | 0, signer.uint32() | 0];
  if (apiLevel < minSdk || apiLevel > maxSdk) return [];
  signedData.skip(8); // the same two levels
  const attributes = new Map(itemsOf(sized(signedData)).map((attribute) => [attribute.uint32(), attribute]));
  // A preview has the level of the release before it, which must not take the signer for its own.
  if (scheme !== 'v3' && attributes.has(FOR_PREVIEW) && apiLevel === minSdk) return [];
  const attribute = attributes.get(LINEAGE);
  const lineage = attribute === undefined ? [] : readLineage(attribute, certificate);
  return [{ certificate, lineage, terms: [minSdk, maxSdk, lineage.length, lineage.slice(0, -1)] }];
}

function isPostQuantum({ certificate }: V3Signer): boolean {
  const key = fieldsOfCertificate(
    readDer(new ByteReader(Buffer.from(certificate, 'hex'), "a signer's certificate")),
  )[5];
  const [algorithm] = childrenOf(childrenOf(key)[0]);
  return ML_DSA.test(algorithm?.content.bytes.toString('hex', 0, 16) ?? '');
}

/** Android takes a classical and a post-quantum signer for a rotation from the first to the second. */
function hybridSigning(signers: readonly V3Signer[]): Signing {
  const [current, classical] = [signers.find(isPostQuantum), signers.find((signer) => !isPostQuantum(signer))];
  if (signers.length !== 2 || current === undefined || classical === undefined) {
    refuseSignature('the v3.2 signature needs two signers, one classical and one ML-DSA');
  }
  if (JSON.stringify(current.terms) !== JSON.stringify(classical.terms)) {
    refuseSignature('the two signers of the v3.2 signature differ in their releases or their lineages');
  }
  const { certificate, lineage } = classical;
  const pastCertificates = lineage.length > 0 ? lineage : [{ certificate, capabilities: DEFAULT_CAPABILITIES }];
  return { certificates: [current.certificate], pastCertificates };
}

/** By the newest scheme that the release knows and the APK has. `undefined` if that leaves v1. */
export function signingInBlock(apk: Buffer, directoryOffset: number, apiLevel: number): Signing | undefined {
  const schemes = apkRules(apiLevel).blockSchemes;
  const blocks = schemes.length === 0 ? undefined : schemeBlocks(apk, directoryOffset);
  for (const scheme of schemes) {
    const block = blocks?.get(BLOCK_IDS[scheme]);
    if (block === undefined) continue;
    const signers = itemsOf(sized(block));
    if (scheme === 'v2') {
      checkSignerCount(signers.length);
      if (signers.length === 0) refuseSignature('the v2 signature has no signer');
      return { certificates: signers.map((signer) => openSigner(signer)[0]), pastCertificates: [] };
    }
    const applying = signers.flatMap((signer) => readV3Signer(signer, scheme, apiLevel));
    const [signer, second] = applying;
    if (signer !== undefined && scheme === 'v3.2') return hybridSigning(applying);
    if (second !== undefined) refuseSignature(`the ${scheme} signature has several signers for API ${apiLevel}`);
    if (signer !== undefined)
      return { certificates: [signer.certificate], pastCertificates: signer.lineage.slice(0, -1) };
    if (scheme === 'v3') refuseSignature(`the v3 signature has no signer for API ${apiLevel}`);
  }
  return undefined;
}
