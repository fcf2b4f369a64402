// Just enough of DER to walk down a structure, and of BER for the open-ended lengths that some signing tools write.
import type { ByteReader } from './byte-reader.js';

/** The tag of a certificate's version, and of a PKCS #7 block's certificates. */
export const TAG_0 = 0xa0;
/** Without this bit, the first byte of a length is the length. With it, the other bits say how many bytes of length follow. */
const LONG_FORM = 0x80;
/** Two zero bytes end a value whose length is open-ended. */
const END_MARK_LENGTH = 2;
const MAX_DEPTH = 32;
const MAX_CHILDREN = 10_000;

export interface DerValue {
  readonly tag: number;
  /** With its tag and length. */
  readonly whole: Buffer;
  readonly content: ByteReader;
}

/** The fields of an X.509 certificate that are of use here. A damaged one can lack any of them. */
export interface CertificateFields {
  readonly serialNumber: DerValue | undefined;
  readonly issuer: DerValue | undefined;
  readonly publicKey: DerValue | undefined;
}

function isAtEndMark(reader: ByteReader): boolean {
  return reader.uint16At(reader.at) === 0;
}

/** Finds the end by walking the values inside, and then moves past the end mark. */
function readOpenEndedContent(reader: ByteReader, depth: number): ByteReader {
  if (depth > MAX_DEPTH) reader.fail(`it is nested deeper than ${MAX_DEPTH}`);
  const ahead = reader.from(reader.at);
  while (!isAtEndMark(ahead)) readDer(ahead, depth + 1);

  const content = reader.part(ahead.at - reader.at);
  reader.skip(END_MARK_LENGTH);
  return content;
}

/** Reads a length, and the content that it measures. */
function readContent(reader: ByteReader, depth: number): ByteReader {
  const first = reader.uint8();
  if (first < LONG_FORM) return reader.part(first);

  const byteCount = first - LONG_FORM;
  if (byteCount === 0) return readOpenEndedContent(reader, depth);

  const lengthBytes = reader.take(byteCount);
  const length = lengthBytes.reduce((sum, byte) => sum * 256 + byte, 0);
  return reader.part(length);
}

export function readDer(reader: ByteReader, depth: number = 0): DerValue {
  const start = reader.at;
  const tag = reader.uint8();
  const content = readContent(reader, depth);
  return { tag, whole: reader.bytes.subarray(start, reader.at), content };
}

/** A value that is absent has no children, so that a path into a structure needs only one check, at its end. */
export function childrenOf(value: DerValue | undefined): DerValue[] {
  if (value === undefined) return [];

  const reader = value.content.from(0);
  const children: DerValue[] = [];
  while (!reader.isDone) {
    children.push(readDer(reader));
    if (children.length > MAX_CHILDREN) reader.fail(`a list in it has more than ${MAX_CHILDREN} items`);
  }
  return children;
}

export function firstChildOf(value: DerValue | undefined): DerValue | undefined {
  return childrenOf(value)[0];
}

export function fieldsOfCertificate(certificate: DerValue): CertificateFields {
  const signedPart = firstChildOf(certificate);
  const fields = childrenOf(signedPart);
  const hasVersion = fields[0]?.tag === TAG_0;
  const [serialNumber, _algorithm, issuer, _validity, _subject, publicKey] = hasVersion ? fields.slice(1) : fields;
  return { serialNumber, issuer, publicKey };
}
