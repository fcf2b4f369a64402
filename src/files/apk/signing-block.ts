// Finds the APK Signing Block, which holds the signatures of schemes v2 and later, and selects the signature that a
// given release uses.
import type { Signing } from '../../packages/signing.js';
import { ByteReader } from '../formats/byte-reader.js';
import { FormatError } from '../input/format-error.js';
import { MAX_INPUT_BYTES, MAX_PARTS, tooLarge } from '../input/limits.js';
import { signingByScheme } from './block-signers.js';
import { type BlockScheme, apkRules } from './rules.js';

// The APK Signing Block comes directly before the zip's central directory. Its layout is:
//   block: size, pair, pair, …, size (repeated), `MAGIC`
//   pair:  size, id, value
// A pair's size counts its id and value. The block's size counts everything after the first size field.
const WHAT = 'the APK Signing Block';
const MAGIC = 'APK Sig Block 42';
const SIZE_LENGTH = 8;
const ID_LENGTH = 4;
const FOOTER_LENGTH = SIZE_LENGTH + MAGIC.length;

const SCHEMES_BY_ID = new Map<number, BlockScheme>([
  [0x7109871a, 'v2'],
  [0xf05368c0, 'v3'],
  [0x1b93ad61, 'v3.1'],
  [0x70e1c89f, 'v3.2'],
]);

/** Returns a reader of the id-value pairs in the APK Signing Block, or `undefined` if the APK has no such block. */
function findPairs(apk: Buffer, directoryOffset: number): ByteReader | undefined {
  const footerOffset = directoryOffset - FOOTER_LENGTH;
  if (footerOffset < 0) return undefined;
  if (apk.toString('latin1', footerOffset + SIZE_LENGTH, directoryOffset) !== MAGIC) return undefined;

  const footer = new ByteReader(apk, WHAT, footerOffset);
  const size = footer.uint64();
  const block = footer.from(directoryOffset - size - SIZE_LENGTH);
  const sizeAtFront = block.uint64();
  if (sizeAtFront !== size) block.fail('its two sizes differ');
  if (size > MAX_INPUT_BYTES) throw new FormatError(tooLarge(WHAT, MAX_INPUT_BYTES));
  return block.part(size - FOOTER_LENGTH);
}

/** Returns a reader of each scheme's signature. If a scheme occurs more than once, its first signature is used. */
function signaturesIn(pairs: ByteReader): Map<BlockScheme, ByteReader> {
  const signatures = new Map<BlockScheme, ByteReader>();
  for (let count = 0; !pairs.isDone; count++) {
    if (count === MAX_PARTS) pairs.fail(`it has more parts than the limit of ${MAX_PARTS}`);

    // Tolerate padding or junk after the signatures. Android stops reading at the pair that it is looking for, so it
    // never sees such bytes.
    if (pairs.bytesLeft < SIZE_LENGTH) break;
    const size = pairs.uint64();
    if (size === 0) break;
    const isJunk = size < ID_LENGTH || size > pairs.bytesLeft;
    if (isJunk && signatures.size > 0) break;

    const pair = pairs.part(size);
    const scheme = SCHEMES_BY_ID.get(pair.uint32());
    if (scheme !== undefined && !signatures.has(scheme)) signatures.set(scheme, pair);
  }
  return signatures;
}

/**
 * Returns the certificates from the newest signature scheme that both the release and the APK have. Returns `undefined`
 * if no signature of v2 or later applies; the caller then falls back to v1.
 */
export function signingInBlock(apk: Buffer, directoryOffset: number, apiLevel: number): Signing | undefined {
  const { blockSchemes } = apkRules(apiLevel);
  if (blockSchemes.length === 0) return undefined;
  const pairs = findPairs(apk, directoryOffset);
  if (pairs === undefined) return undefined;

  const signatures = signaturesIn(pairs);
  for (const scheme of blockSchemes) {
    const signature = signatures.get(scheme);
    if (signature === undefined) continue;
    const signing = signingByScheme(signature, scheme, apiLevel);
    if (signing !== undefined) return signing;
  }
  return undefined;
}
