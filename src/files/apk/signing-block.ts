// Models how ApkSignatureSchemeV2Verifier and V3Verifier find the signers. Nothing is verified.
import type { PastCertificate, Signing } from '../../packages/signing.js';
import { ByteReader } from '../formats/byte-reader.js';
import { FormatError } from '../input/format-error.js';
import { MAX_INPUT_BYTES, MAX_PARTS, tooLarge } from '../input/limits.js';
import { checkSignerCount, refuseSignature } from './refusals.js';
import { type BlockScheme, apkRules } from './rules.js';

const WHAT = 'the APK Signing Block';
const MAGIC = 'APK Sig Block 42';
const FOOTER_LENGTH = 24;
const BLOCK_IDS: Readonly<Record<BlockScheme, number>> = { v2: 0x7109871a, v3: 0xf05368c0, 'v3.1': 0x1b93ad61 };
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
    const pair = pairs.part(pairs.uint64());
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

function readLineage(attribute: ByteReader, current: string): PastCertificate[] {
  attribute.skip(4); // the version
  const lineage = itemsOf(attribute).map((node) => ({
    certificate: certificateIn(sized(node)),
    capabilities: node.uint32() & 0x7fffffff,
  }));
  if (new Set(lineage.map(({ certificate }) => certificate)).size < lineage.length)
    refuseSignature('the lineage repeats a certificate');
  if ((lineage.pop()?.certificate ?? current) !== current) refuseSignature('the lineage does not end with the signer');
  return lineage;
}

/** None if the signer is for other releases. */
function readV3Signer(signer: ByteReader, scheme: BlockScheme, apiLevel: number): Signing[] {
  const [certificate, signedData] = openSigner(signer);
  const [minSdk, maxSdk] = [signer.uint32() | 0, signer.uint32() | 0];
  if (apiLevel < minSdk || apiLevel > maxSdk) return [];
  signedData.skip(8); // the same two levels
  const attributes = new Map(itemsOf(sized(signedData)).map((attribute) => [attribute.uint32(), attribute]));
  // A preview has the level of the release before it, which must not take the signer for its own.
  if (scheme === 'v3.1' && attributes.has(FOR_PREVIEW) && apiLevel === minSdk) return [];
  const lineage = attributes.get(LINEAGE);
  return [
    { certificates: [certificate], pastCertificates: lineage === undefined ? [] : readLineage(lineage, certificate) },
  ];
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
    const [signing, ...others] = signers.flatMap((signer) => readV3Signer(signer, scheme, apiLevel));
    if (others.length > 0) refuseSignature(`the ${scheme} signature has several signers for API ${apiLevel}`);
    if (signing !== undefined) return signing;
    if (scheme === 'v3') refuseSignature(`the v3 signature has no signer for API ${apiLevel}`);
  }
  return undefined;
}
