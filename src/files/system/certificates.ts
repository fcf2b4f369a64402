// Models PackageSignatures. A certificate is written out where it first occurs in the file, and by its index after that.
import type { PastCertificate, Signing } from '../../packages/signing.js';
import type { XmlCursor } from '../formats/xml/cursor.js';

export type CertificateTable = Map<number, string>;

/** Reads a `<cert>`, and notes its key if it has one. `undefined` if it refers to none. */
function readCertificate(cursor: XmlCursor, table: CertificateTable): string | undefined {
  const index = cursor.integer('index') ?? cursor.missing('index');
  const key = cursor.hex('key');
  if (key !== undefined && !table.has(index)) table.set(index, key);
  return key ?? table.get(index);
}

/** Reads a `<sigs>` or `<pastSigs>`. `readOther` gets the children that are no certificates. */
function readList(cursor: XmlCursor, table: CertificateTable, readOther?: () => void): PastCertificate[] {
  const { name, depth, offset } = cursor;
  const count = cursor.integer('count');
  const list: PastCertificate[] = [];
  while (cursor.nextChild(depth)) {
    if (cursor.name !== 'cert') {
      readOther?.();
      continue;
    }
    const certificate =
      readCertificate(cursor, table) ??
      cursor.fail(`certificate ${cursor.integer('index')} is used before its key is given`);
    list.push({ certificate, capabilities: Math.max(cursor.integer('flags') ?? 0, 0) });
  }
  if (count !== undefined && count !== list.length)
    cursor.fail(`<${name}> announces ${count} certificates and has ${list.length}`, offset);
  return list;
}

function readSigs(cursor: XmlCursor, table: CertificateTable): Signing {
  let lineage: PastCertificate[] = [];
  const certificates = readList(cursor, table, () => {
    if (cursor.name === 'pastSigs') lineage = readList(cursor, table);
  }).map(({ certificate }) => certificate);
  // The stored lineage ends with the current signer.
  return {
    certificates,
    pastCertificates: lineage.at(-1)?.certificate === certificates[0] ? lineage.slice(0, -1) : lineage,
  };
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
