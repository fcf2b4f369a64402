// Writes the line `signatures=` of `dumpsys package`, as PackageSignatures.toString does.
import { PLATFORM_PACKAGE } from '../../core/platform.js';
import type { PackageView } from '../../packages/records.js';
import { DEFAULT_CAPABILITIES, type Signing, isKnown } from '../../packages/signing.js';
import { javaHashCode } from '../../uid/java-int.js';
import type { FileRules } from '../rules.js';

/**
 * Caches the results of `listsOf`, because hashing a real certificate takes longer than formatting the rest of the
 * package's record.
 */
const listsBySigning = new WeakMap<Signing, SignerLists>();

interface SignerLists {
  readonly current: string;
  readonly past: string;
}

/**
 * Returns a substitute for the identity hash code that Android prints for a Java object, such as the `5b513f1` in
 * `Package [org.demo] (5b513f1)`. It is derived from `name`, so the output is reproducible.
 */
export function objectHashOf(name: string): string {
  return (javaHashCode(name) >>> 4).toString(16);
}

/** Models Signature.hashCode, which is Java's hash of the certificate's bytes. */
function hashOfCertificate(hex: string): string {
  let hash = 1;
  for (const byte of Buffer.from(hex, 'hex')) {
    const signedByte = (byte << 24) >> 24;
    hash = (Math.imul(hash, 31) + signedByte) | 0;
  }
  return (hash >>> 0).toString(16);
}

function listsOf(signing: Signing): SignerLists {
  const known = listsBySigning.get(signing);
  if (known !== undefined) return known;

  const current = signing.certificates.map(hashOfCertificate).join(', ');
  const past = signing.pastCertificates.map(
    ({ certificate, capabilities }) => `${hashOfCertificate(certificate)} flags: ${capabilities.toString(16)}`,
  );
  // Android prints the current signer as the last item in the list of past signers.
  if (past.length > 0) past.push(`${current} flags: ${DEFAULT_CAPABILITIES.toString(16)}`);

  const lists = { current, past: past.join(', ') };
  listsBySigning.set(signing, lists);
  return lists;
}

/**
 * Makes up a signer hash for a package whose certificates are unknown. It uses `signerTag`, the SELinux policy's name
 * for the signer, so that the dump still shows which packages have the platform key:
 * - With the tag `platform`, the package gets the same hash as the package `android`.
 * - With any other tag, it gets a hash of its own name.
 * - With no tag, the result is `undefined`.
 */
function listsByTag({ packageName, signerTag }: PackageView): SignerLists | undefined {
  if (signerTag === null) return undefined;
  const owner = signerTag === 'platform' ? PLATFORM_PACKAGE : packageName;
  return { current: hashOfCertificate(Buffer.from(owner).toString('hex')), past: '' };
}

/** The value of `signatures=`, or `undefined` if the device knows nothing of the package's signer. */
export function formatSignatures(record: PackageView, objectHash: string, rules: FileRules): string | undefined {
  const { signing } = record.apk;
  const lists = isKnown(signing) ? listsOf(signing) : listsByTag(record);
  if (lists === undefined) return undefined;
  if (!rules.dumpsPastSigners) return `PackageSignatures{${objectHash} [${lists.current}]}`;
  return `PackageSignatures{${objectHash} version:3, signatures:[${lists.current}], past signatures:[${lists.past}]}`;
}
