// The strings of ABX: UTF-8 in which U+0000 takes two bytes and half a surrogate pair may stand alone. A whole pair is
// one 4-byte sequence in system files, and two 3-byte sequences from the pure-Java serializer.

function sequenceLength(lead: number): number {
  if (lead < 0x80) return 1;
  if (lead < 0xc0 || lead > 0xf4) return 0;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

function decodeSequences(bytes: Buffer): string | undefined {
  const characters: string[] = [];
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at++] ?? 0;
    const length = sequenceLength(lead);
    let codePoint = length === 1 ? lead : lead & (0x7f >> length);
    for (let rest = length - 1; rest > 0; rest--) {
      const byte = bytes[at++] ?? 0;
      if ((byte & 0xc0) !== 0x80) return undefined;
      codePoint = (codePoint << 6) | (byte & 0x3f);
    }
    if (length === 0 || codePoint > 0x10ffff) return undefined;
    characters.push(String.fromCodePoint(codePoint));
  }
  return characters.join('');
}

/** Reads either flavour. `undefined` if the bytes are neither. */
export function decodeModifiedUtf8(bytes: Buffer, start: number, end: number): string | undefined {
  const text = bytes.toString('utf8', start, end);
  // Plain UTF-8 agrees wherever it has no complaint.
  return text.includes('\uFFFD') ? decodeSequences(bytes.subarray(start, end)) : text;
}

/** Writes the flavour of system files. */
export function encodeModifiedUtf8(text: string): Buffer {
  // The captured characters land at the odd places.
  const pieces = text.split(/([\0\p{Cs}])/u).map((piece, index) => {
    if (index % 2 === 0) return Buffer.from(piece);
    const unit = piece.charCodeAt(0);
    return unit === 0 ? Buffer.of(0xc0, 0x80) : Buffer.of(0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f));
  });
  return Buffer.concat(pieces);
}
