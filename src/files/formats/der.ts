// Just enough of DER to walk down a structure, and of BER for the open-ended lengths that some signing tools write.
import type { ByteReader } from './byte-reader.js';

/** The tag of a certificate's version, and of a PKCS #7 block's certificates. */
export const TAG_0 = 0xa0;
const OPEN_ENDED = 0x80;
const MAX_DEPTH = 32;
const MAX_CHILDREN = 10_000;

export interface DerValue {
  readonly tag: number;
  /** With its tag and length. */
  readonly whole: Buffer;
  readonly content: ByteReader;
}

/** Leaves the reader where it is. */
function lengthUpToEndMark(reader: ByteReader, depth: number): number {
  if (depth > MAX_DEPTH) reader.fail(`it is nested deeper than ${MAX_DEPTH}`);
  const ahead = reader.from(reader.at);
  while (ahead.from(ahead.at).uint16() !== 0) readDer(ahead, depth + 1);
  return ahead.at - reader.at;
}

export function readDer(reader: ByteReader, depth: number = 0): DerValue {
  const start = reader.at;
  const tag = reader.uint8();
  const first = reader.uint8();
  let length = first === OPEN_ENDED ? lengthUpToEndMark(reader, depth) : first;
  if (first > OPEN_ENDED) length = reader.take(first - OPEN_ENDED).reduce((sum, byte) => sum * 256 + byte, 0);
  const content = reader.part(length);
  if (first === OPEN_ENDED) reader.skip(2);
  return { tag, whole: reader.bytes.subarray(start, reader.at), content };
}

/** None for a value that is absent, so that a path into a structure needs one check, at its end. */
export function childrenOf(value: DerValue | undefined): DerValue[] {
  const children: DerValue[] = [];
  for (const reader = value?.content.from(0); reader !== undefined && !reader.isDone;) {
    if (children.push(readDer(reader)) > MAX_CHILDREN) reader.fail(`a list in it has more than ${MAX_CHILDREN} items`);
  }
  return children;
}

/** From the serial number on. The sixth is the public key. */
export function fieldsOfCertificate(certificate: DerValue): DerValue[] {
  const fields = childrenOf(childrenOf(certificate)[0]);
  return fields[0]?.tag === TAG_0 ? fields.slice(1) : fields;
}
