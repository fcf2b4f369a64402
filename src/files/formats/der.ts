// A minimal reader for DER, the encoding of certificates and signatures. It also accepts BER's open-ended (indefinite)
// lengths, which some signing tools write.
import type { ByteReader } from './byte-reader.js';

/** The ASN.1 tag `[0]`. It marks the version in a certificate, and the list of certificates in a PKCS #7 block. */
export const TAG_0 = 0xa0;
/**
 * The top bit of the first byte of a DER length.
 * - If it is clear, that byte is the length: `05` means 5.
 * - If it is set, the other seven bits say how many length bytes follow: `82 01 00` means 256.
 */
const LONG_FORM = 0x80;
/** Two zero bytes end a value whose length is open-ended. */
const END_MARK_LENGTH = 2;
const MAX_DEPTH = 32;
const MAX_CHILDREN = 10_000;

export interface DerValue {
  readonly tag: number;
  /** The complete encoding of the value: its tag, length and content. */
  readonly whole: Buffer;
  readonly content: ByteReader;
}

/** The fields of an X.509 certificate that this library needs. Any of them can be missing in a damaged certificate. */
export interface CertificateFields {
  readonly serialNumber: DerValue | undefined;
  readonly issuer: DerValue | undefined;
  readonly publicKey: DerValue | undefined;
}

function isAtEndMark(reader: ByteReader): boolean {
  return reader.uint16At(reader.at) === 0;
}

/**
 * Reads content whose length is open-ended. It finds the end by skipping the nested values, and then advances past the
 * two zero bytes that mark the end.
 */
function readOpenEndedContent(reader: ByteReader, depth: number): ByteReader {
  if (depth > MAX_DEPTH) reader.fail(`it is nested deeper than ${MAX_DEPTH}`);
  const ahead = reader.from(reader.at);
  while (!isAtEndMark(ahead)) readDer(ahead, depth + 1);

  const content = reader.part(ahead.at - reader.at);
  reader.skip(END_MARK_LENGTH);
  return content;
}

/** Reads a DER length, and returns a reader of that many bytes of content. */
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

/**
 * Returns the values nested in `value`. For `undefined` it returns an empty array, so that calls can be chained and
 * only the final result needs a check.
 */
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
