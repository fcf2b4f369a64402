// Reads the certificates in packages.xml, as Android's `PackageSignatures` does. The file has a certificate's bytes
// only at the certificate's first occurrence. Later occurrences refer to it by index.
import type { PastCertificate, Signing } from '../../packages/signing.js';
import type { XmlCursor } from '../formats/xml/cursor.js';

/** The certificates that have been read from the file so far, in hex, keyed by their `index` attribute. */
export type CertificateTable = Map<number, string>;

/**
 * Reads a `<cert>` and returns the certificate in hex. If the element has a `key` attribute (the certificate's bytes),
 * that is added to `table`. Returns `undefined` if the element has only an index, and the index is not in `table`.
 */
function readCertificate(cursor: XmlCursor, table: CertificateTable): string | undefined {
  const index = cursor.integer('index') ?? cursor.failMissing('index');
  const key = cursor.hex('key');
  if (key !== undefined && !table.has(index)) table.set(index, key);
  return key ?? table.get(index);
}

/** Reads a `<cert>` inside `<sigs>` or `<pastSigs>`. Throws if the element refers to an unknown certificate. */
function readListEntry(cursor: XmlCursor, table: CertificateTable): PastCertificate {
  const certificate = readCertificate(cursor, table);
  if (certificate === undefined) cursor.fail(`certificate ${cursor.integer('index')} is used before its key is given`);

  const flags = cursor.integer('flags') ?? 0;
  // `flags` holds the capabilities: the rights that an old key keeps after a key rotation. A negative value means none.
  return { certificate, capabilities: Math.max(flags, 0) };
}

interface CertificateList {
  readonly entries: readonly PastCertificate[];
  /** The entries of the `<pastSigs>` within a `<sigs>`. */
  readonly lineage: readonly PastCertificate[];
}

/** Reads a `<sigs>` or `<pastSigs>`. */
function readList(cursor: XmlCursor, table: CertificateTable): CertificateList {
  const { name, depth, offset } = cursor;
  const count = cursor.integer('count');

  const entries: PastCertificate[] = [];
  let lineage: readonly PastCertificate[] = [];
  while (cursor.nextChild(depth)) {
    if (cursor.name === 'cert') entries.push(readListEntry(cursor, table));
    else if (name === 'sigs' && cursor.name === 'pastSigs') lineage = readList(cursor, table).entries;
  }

  if (count !== undefined && count !== entries.length) {
    cursor.fail(`<${name}> announces ${count} certificates and has ${entries.length}`, offset);
  }
  return { entries, lineage };
}

function readSigs(cursor: XmlCursor, table: CertificateTable): Signing {
  const { entries, lineage } = readList(cursor, table);
  const certificates = entries.map(({ certificate }) => certificate);

  // Android stores the current certificate as the last entry of `<pastSigs>`. Drop it, as it is not a past certificate.
  const endsWithSigner = lineage.at(-1)?.certificate === certificates[0];
  return { certificates, pastCertificates: endsWithSigner ? lineage.slice(0, -1) : lineage };
}

/**
 * Reads to the end of the current element, and returns the certificates in its `<sigs>` child. Call this for every
 * element of the file, even one whose result is not needed: a certificate's bytes can first occur anywhere, such as in
 * `<install-initiator-sigs>`, and must be added to `table`.
 */
export function readSigning(cursor: XmlCursor, table: CertificateTable): Signing {
  const { depth } = cursor;
  let signing: Signing | undefined;
  while (cursor.nextInside(depth)) {
    if (cursor.name === 'sigs' && cursor.depth === depth + 1) signing = readSigs(cursor, table);
    else if (cursor.name === 'cert') readCertificate(cursor, table);
  }
  return signing ?? { certificates: [], pastCertificates: [] };
}
