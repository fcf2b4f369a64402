// Encodes and decodes modified UTF-8, the string encoding of binary XML (ABX). Unlike in standard UTF-8, U+0000 takes
// two bytes and lone surrogates are allowed. There are two variants: system files write a surrogate pair as one 4-byte
// sequence, and Android's pure-Java serializer writes it as two 3-byte sequences.

const MAX_CODE_POINT = 0x10ffff;
/** Matches the characters that modified UTF-8 encodes differently from standard UTF-8: U+0000 and lone surrogates. */
const SPECIAL_CHARACTER = /([\0\p{Cs}])/u;

// Each byte after the first of a sequence is 10xxxxxx, and carries six bits.
const CONTINUATION_MARK = 0x80;
const CONTINUATION_BITS = 0x3f;

function isContinuation(byte: number): boolean {
  return (byte & ~CONTINUATION_BITS) === CONTINUATION_MARK;
}

/** Returns the continuation byte that holds the lowest six bits of `bits`. */
function continuationOf(bits: number): number {
  return CONTINUATION_MARK | (bits & CONTINUATION_BITS);
}

/**
 * Returns the length of the sequence that starts with the byte `lead`, or `undefined` if no sequence can start with it.
 */
function sequenceLength(lead: number): number | undefined {
  if (lead < 0x80) return 1;
  if (lead < 0xc0) return undefined;
  if (lead < 0xe0) return 2;
  if (lead < 0xf0) return 3;
  if (lead <= 0xf4) return 4;
  return undefined;
}

function decodeSequences(bytes: Buffer): string | undefined {
  const characters: string[] = [];
  let at = 0;
  while (at < bytes.length) {
    const lead = bytes[at] ?? 0;
    const length = sequenceLength(lead);
    if (length === undefined) return undefined;

    // The high bits of the lead byte encode the length. Its other bits are the highest bits of the code point.
    let codePoint = length === 1 ? lead : lead & (0x7f >> length);
    for (let index = 1; index < length; index++) {
      const byte = bytes[at + index];
      if (byte === undefined || !isContinuation(byte)) return undefined;
      codePoint = (codePoint << 6) | (byte & CONTINUATION_BITS);
    }
    if (codePoint > MAX_CODE_POINT) return undefined;

    characters.push(String.fromCodePoint(codePoint));
    at += length;
  }
  return characters.join('');
}

/**
 * Decodes modified UTF-8, with surrogate pairs in either the 4-byte or the 6-byte form. Returns `undefined` if the
 * bytes are invalid.
 */
export function decodeModifiedUtf8(bytes: Buffer, start: number, end: number): string | undefined {
  const text = bytes.toString('utf8', start, end);
  // Node's decoder turns anything but standard UTF-8 into U+FFFD. So a result without U+FFFD is already correct.
  return text.includes('\uFFFD') ? decodeSequences(bytes.subarray(start, end)) : text;
}

function encodeSpecialCharacter(character: string): Buffer {
  const unit = character.charCodeAt(0);
  if (unit === 0) return Buffer.of(0xc0, 0x80);
  return Buffer.of(0xed, continuationOf(unit >> 6), continuationOf(unit));
}

/** Encodes text as modified UTF-8. As in system files, a surrogate pair becomes one 4-byte sequence. */
export function encodeModifiedUtf8(text: string): Buffer {
  // `split` keeps the captured separators, so even indexes hold plain text and odd indexes hold special characters.
  const pieces = text.split(SPECIAL_CHARACTER);
  const encoded = pieces.map((piece, index) => (index % 2 === 0 ? Buffer.from(piece) : encodeSpecialCharacter(piece)));
  return Buffer.concat(encoded);
}
