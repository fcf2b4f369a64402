// Models PackageSignatures. A certificate is written out where it first occurs in the file, and by its index after that.
import type { PastCertificate, Signing } from '../../packages/signing.js';
import type { XmlCursor } from '../formats/xml/cursor.js';

/** The certificates that the file has written out so far, in hex, by index. */
export type CertificateTable = Map<number, string>;

/** Reads a `<cert>`, and notes its key if it has one. Returns `undefined` if it has only an index that is not known. */
function readCertificate(cursor: XmlCursor, table: CertificateTable): string | undefined {
  const index = cursor.integer('index') ?? cursor.failMissing('index');
  const key = cursor.hex('key');
  if (key !== undefined && !table.has(index)) table.set(index, key);
  return key ?? table.get(index);
}

/** Reads a `<cert>` of a list, where it has to stand for a certificate. */
function readListEntry(cursor: XmlCursor, table: CertificateTable): PastCertificate {
  const certificate = readCertificate(cursor, table);
  if (certificate === undefined) cursor.fail(`certificate ${cursor.integer('index')} is used before its key is given`);

  const flags = cursor.integer('flags') ?? 0;
  // Negative flags grant nothing.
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

  // Android stores the current signer at the end of the lineage, and that one is not a past certificate.
  const endsWithSigner = lineage.at(-1)?.certificate === certificates[0];
  return { certificates, pastCertificates: endsWithSigner ? lineage.slice(0, -1) : lineage };
}

/**
 * Reads to the end of the current element, and returns what its `<sigs>` holds. Every element of the file has to pass
 * through here, since a key can first occur anywhere: in `<install-initiator-sigs>`, for one.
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
