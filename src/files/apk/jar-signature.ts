// Models how StrictJarVerifier finds the signers of a v1 signature. Nothing is verified.
import { javaHashCode } from '../../uid/java-int.js';
import { ByteReader } from '../formats/byte-reader.js';
import { type DerValue, TAG_0, childrenOf, fieldsOfCertificate, readDer } from '../formats/der.js';
import type { Zip } from '../formats/zip.js';
import { MIB } from '../input/limits.js';
import { checkSignerCount, refuseSignature } from './refusals.js';
import type { ApkRules } from './rules.js';

const FOLDER = 'META-INF/';
const MAX_BLOCK_BYTES = MIB;

function textOf(value: DerValue | undefined): string {
  return value?.content.bytes.toString('latin1') ?? '';
}

/** Tools write one name in other string types, cases and spacings, so it is compared without those. */
function keyOf(issuer: DerValue | undefined, serialNumber: DerValue | undefined): string {
  const parts = childrenOf(issuer).flatMap(childrenOf).map(childrenOf);
  const name = parts.map(([type, value]) => `${textOf(type)}=${textOf(value).replace(/[\0 ]/g, '').toLowerCase()}`);
  return JSON.stringify([name, textOf(serialNumber).replace(/^\0+/, '')]);
}

function keyOfCertificate(certificate: DerValue): string {
  const [serialNumber, , issuer] = fieldsOfCertificate(certificate);
  return keyOf(issuer, serialNumber);
}

/** A block has a bag of certificates in any order, and names its signer by issuer and serial number. */
function signerIn(block: Buffer, name: string): string {
  const reader = new ByteReader(block, name);
  const [, content] = childrenOf(readDer(reader));
  const fields = childrenOf(childrenOf(content)[0]);
  if (fields.length < 4) reader.fail('it is not a PKCS #7 signature');
  const bag = childrenOf(fields.find(({ tag }) => tag === TAG_0));
  const keys = bag.map(keyOfCertificate);
  for (const signerInfo of childrenOf(fields.at(-1))) {
    const [issuer, serialNumber] = childrenOf(childrenOf(signerInfo)[1]);
    const certificate = bag[keys.indexOf(keyOf(issuer, serialNumber))];
    if (certificate !== undefined) return certificate.whole.toString('hex');
  }
  return refuseSignature(`${name} lacks the certificate of its signer`);
}

/** The slot of a key in a HashMap of that many. Keys that share one come in an order that is not modelled. */
function hashMapSlot(key: string, size: number): number {
  const hash = javaHashCode(key);
  const capacity = Math.max(16, 2 ** Math.ceil(Math.log2(size / 0.75)));
  return (hash ^ (hash >>> 16)) & (capacity - 1);
}

/** How a Hashtable of five slots gives back keys that were put in in this order: by falling slot, then newest first. */
function inHashtableOrder(keys: readonly string[], firstThreshold: number): string[] {
  let [held, capacity, threshold]: [string[], number, number] = [[], 5, firstThreshold];
  const slotOf = (key: string): number => (javaHashCode(key) & 0x7fffffff) % capacity;
  const walk = (): string[] => held.toReversed().sort((a, b) => slotOf(b) - slotOf(a));
  for (const key of keys) {
    // It grows by walking its keys into a new table.
    if (held.length >= threshold)
      [held, capacity, threshold] = [walk(), 2 * capacity + 1, Math.floor(1.5 * capacity + 0.75)];
    held.push(key);
  }
  return walk();
}

/**
 * The ANDROID_ID depends on the order of the signers. Android walks a HashMap of META-INF, puts each signature block that
 * has a .SF file in a Hashtable under that file's name, and then walks that.
 */
export function jarSigners(zip: Zip, { foldsJarNames, signersBeforeRehash }: ApkRules): string[] {
  const entries = foldsJarNames
    ? zip.entries.map((entry) => ({ ...entry, name: entry.name.toUpperCase() }))
    : zip.startingWith(FOLDER);
  const names = new Set(entries.map(({ name }) => name).filter((name) => name.startsWith(FOLDER)));
  const signatureFileOf = (name: string): string => name.replace(/\.\w+$/, '.SF');
  const blocks = entries.filter(({ name }) => /\.(?:RSA|DSA|EC)$/.test(name) && names.has(signatureFileOf(name)));
  checkSignerCount(blocks.length);
  const signers = new Map<string, string>();
  for (const block of blocks.sort((a, b) => hashMapSlot(a.name, names.size) - hashMapSlot(b.name, names.size))) {
    const key = signatureFileOf(block.name);
    if (!signers.has(key)) signers.set(key, signerIn(zip.readAsAndroid(block, MAX_BLOCK_BYTES), block.name));
  }
  return inHashtableOrder([...signers.keys()], signersBeforeRehash).flatMap((key) => signers.get(key) ?? []);
}
