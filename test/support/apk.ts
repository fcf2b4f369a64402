// Compiles a small manifest, for the cases that the vectors do not have.
import { littleEndian as le } from './zip.js';

const IDS = {
  name: 0x01010003,
  sharedUserId: 0x0101000b,
  minSdkVersion: 0x0101020c,
  targetSdkVersion: 0x01010270,
  maxSdkVersion: 0x01010271,
  defaultToDeviceProtectedStorage: 0x01010504,
  version: 0x01010519,
  versionMajor: 0x01010577,
};

function chunk(type, header, ...body) {
  const rest = Buffer.concat([header, ...body]);
  return Buffer.concat([le([2, type], [2, 8 + header.length], [4, 8 + rest.length]), rest]);
}

function poolOf(strings, utf8) {
  const length = (count) => (count < 128 ? Buffer.of(count) : Buffer.of(128 | (count >> 8), count & 255));
  const encoded = strings.map((text) =>
    Buffer.concat(
      utf8
        ? [length(text.length), length(Buffer.byteLength(text)), Buffer.from(`${text}\0`)]
        : [le([2, text.length]), Buffer.from(`${text}\0`, 'utf16le')],
    ),
  );
  const offsets = encoded.map((_, index) => [4, Buffer.concat(encoded.slice(0, index)).length]);
  const header = le([4, strings.length], [4, 0], [4, utf8 ? 0x100 : 0], [4, 28 + 4 * strings.length], [4, 0]);
  return chunk(1, header, le(...offsets), ...encoded);
}

/**
 * A child is `[name, attributes, children?]`, and a value a string, a number or `{ reference }`. As after a shrinker,
 * Android's own attributes have no names, only their resource ids.
 */
export function manifestOf(attributes, children = [], utf8 = true) {
  const strings = Object.keys(IDS).map(() => '');
  const index = (text) => strings.push(text) - 1;
  const attribute = ([key, value]) => {
    const [type, data] =
      typeof value === 'string' ? [3, index(value)] : typeof value === 'number' ? [16, value] : [1, value.reference];
    const [namespace, name] = key in IDS ? [index('android'), Object.keys(IDS).indexOf(key)] : [-1, index(key)];
    return le([4, namespace], [4, name], [4, type === 3 ? data : -1], [3, 8], [1, type], [4, data]);
  };
  const element = ([name, fields, inner = []]) => {
    const [line, tag, all] = [
      le([4, 1], [4, -1]),
      le([4, -1], [4, index(name)]),
      Object.entries(fields).map(attribute),
    ];
    return [
      chunk(0x102, line, tag, le([2, 20], [2, 20], [2, all.length], [6, 0]), ...all),
      ...inner.flatMap(element),
      chunk(0x103, line, tag),
    ];
  };
  const body = element(['manifest', attributes, children]);
  return chunk(
    3,
    Buffer.of(),
    poolOf(strings, utf8),
    chunk(0x180, Buffer.of(), le(...Object.values(IDS).map((id) => [4, id]))),
    ...body,
  );
}
