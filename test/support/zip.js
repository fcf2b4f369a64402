// Writes and reads plain zips with none of the library's code. JavaScript, as the benchmark uses it too.
import { crc32, deflateRawSync, inflateRawSync } from 'node:zlib';

/** Each value is `[bytes, number]`. */
export function littleEndian(...values) {
  return Buffer.concat(
    values.map(([size, value]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigInt64LE(BigInt(value));
      return bytes.subarray(0, size);
    }),
  );
}

/** `wide` writes zip64, `claim` overrides fields of each entry, and `block` goes before the directory. */
export function zip(contents, { wide = false, stored = false, claim = {}, block = Buffer.of(), comment = '' } = {}) {
  const [locals, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Array.isArray(contents) ? contents : Object.entries(contents)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = stored ? bytes : deflateRawSync(bytes);
    const { flags = 0, method = stored ? 0 : 8, crc = crc32(bytes), size = bytes.length } = claim;
    const narrow = (value) => [4, wide ? 0xffffffff : value];
    const extra = wide ? littleEndian([2, 1], [2, 24], [8, size], [8, packed.length], [8, offset]) : Buffer.of();
    const common = [
      [2, 20],
      [2, flags],
      [2, method],
      [4, 0],
      [4, crc],
      narrow(packed.length),
      narrow(size),
      [2, name.length],
      [2, extra.length],
    ];
    locals.push(littleEndian([4, 0x04034b50], ...common), name, extra, packed);
    directory.push(littleEndian([4, 0x02014b50], [2, 20], ...common, [6, 0], [4, 0], narrow(offset)), name, extra);
    offset += 30 + name.length + extra.length + packed.length;
  }
  const [count, size, start] = [directory.length / 3, Buffer.concat(directory).length, offset + block.length];
  const wideEnd = littleEndian(
    [4, 0x06064b50],
    [8, 44],
    [4, 0],
    [8, 0],
    [8, count],
    [8, count],
    [8, size],
    [8, start],
    [4, 0x07064b50],
    [4, 0],
    [8, start + size],
    [4, 1],
  );
  const end = littleEndian(
    [4, 0x06054b50],
    [4, 0],
    [2, count],
    [2, count],
    [4, size],
    [4, wide ? 0xffffffff : start],
    [2, comment.length],
  );
  return Buffer.concat([...locals, block, ...directory, wide ? wideEnd : Buffer.of(), end, Buffer.from(comment)]);
}

const directoryOffset = (bytes) => bytes.readUInt32LE(bytes.length - 6);

export function unzip(bytes) {
  const contents = {};
  for (let at = directoryOffset(bytes); bytes.readUInt32LE(at) === 0x02014b50;) {
    const [nameLength, local] = [bytes.readUInt16LE(at + 28), bytes.readUInt32LE(at + 42)];
    const start = local + 30 + bytes.readUInt16LE(local + 26) + bytes.readUInt16LE(local + 28);
    const packed = bytes.subarray(start, start + bytes.readUInt32LE(at + 20));
    contents[bytes.toString('utf8', at + 46, at + 46 + nameLength)] =
      bytes[at + 10] === 0 ? packed : inflateRawSync(packed);
    at += 46 + nameLength + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
  }
  return contents;
}

export function signingBlockOf(apk) {
  const end = directoryOffset(apk);
  return apk.subarray(end - apk.readUInt32LE(end - 24) - 8, end);
}
