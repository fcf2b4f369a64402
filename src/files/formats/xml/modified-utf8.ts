// The strings of ABX: UTF-8 in which U+0000 takes two bytes and half a surrogate pair may stand alone. A whole pair is
// one 4-byte sequence in system files, and two 3-byte sequences from the pure-Java serializer.

const MAX_CODE_POINT = 0x10ffff;
/** The characters that plain UTF-8 would write otherwise: U+0000, and half a surrogate pair that stands alone. */
const SPECIAL_CHARACTER = /([\0\p{Cs}])/u;

// Each byte after the first of a sequence is 10xxxxxx, and carries six bits.
const CONTINUATION_MARK = 0x80;
const CONTINUATION_BITS = 0x3f;

function isContinuation(byte: number): boolean {
  return (byte & ~CONTINUATION_BITS) === CONTINUATION_MARK;
}

/** The byte that carries the lowest six of these bits. */
function continuationOf(bits: number): number {
  return CONTINUATION_MARK | (bits & CONTINUATION_BITS);
}

/** How many bytes a sequence has that starts with this one. `undefined` if none can. */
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

    // The top bits of the lead give the length, and the rest start the code point.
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

/** Reads either flavour. `undefined` if the bytes are neither. */
export function decodeModifiedUtf8(bytes: Buffer, start: number, end: number): string | undefined {
  const text = bytes.toString('utf8', start, end);
  // Node's decoder gives U+FFFD for all that is not plain UTF-8. Where it gives none, its result is right.
  return text.includes('\uFFFD') ? decodeSequences(bytes.subarray(start, end)) : text;
}

function encodeSpecialCharacter(character: string): Buffer {
  const unit = character.charCodeAt(0);
  if (unit === 0) return Buffer.of(0xc0, 0x80);
  return Buffer.of(0xed, continuationOf(unit >> 6), continuationOf(unit));
}

/** Writes the flavour of system files. */
export function encodeModifiedUtf8(text: string): Buffer {
  // The split keeps what the pattern captures, so plain text and special characters take turns.
  const pieces = text.split(SPECIAL_CHARACTER);
  const encoded = pieces.map((piece, index) => (index % 2 === 0 ? Buffer.from(piece) : encodeSpecialCharacter(piece)));
  return Buffer.concat(encoded);
}
