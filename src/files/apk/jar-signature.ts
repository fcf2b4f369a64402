// Models how StrictJarVerifier finds the signers of a v1 signature. Nothing is verified.
import type { Zip, ZipEntry } from '../formats/zip.js';
import { MIB } from '../input/limits.js';
import { hashMapSlot, inHashtableOrder } from './java-hash-order.js';
import { signerCertificateIn } from './pkcs7.js';
import { checkSignerCount } from './refusals.js';
import type { ApkRules } from './rules.js';

const FOLDER = 'META-INF/';
const MAX_BLOCK_BYTES = MIB;
/** The file extension of a signature block, as in `META-INF/CERT.RSA`. */
const BLOCK_EXTENSION = /\.(?:RSA|DSA|EC)$/;

/** Returns the name of a signature block's .SF file: `META-INF/CERT.SF` for `META-INF/CERT.RSA`. */
function signatureFileOf(blockName: string): string {
  return blockName.replace(BLOCK_EXTENSION, '.SF');
}

function entriesInFolder(zip: Zip, { ignoresJarNameCase }: ApkRules): ZipEntry[] {
  if (!ignoresJarNameCase) return zip.startingWith(FOLDER);
  const inUpperCase = zip.entries.map((entry) => ({ ...entry, name: entry.name.toUpperCase() }));
  return inUpperCase.filter(({ name }) => name.startsWith(FOLDER));
}

/**
 * Returns the certificates of the v1 signers, in hex. Their order must match Android's, because the ANDROID_ID depends
 * on it. Android orders them as follows:
 * 1. It iterates over the files in META-INF, which are in a HashMap.
 * 2. For each signature block (`CERT.RSA`) that has a signature file (`CERT.SF`), it adds an entry to a Hashtable. The
 *    key is the name of the signature file.
 * 3. It lists the signers in the iteration order of that Hashtable.
 */
export function jarSigners(zip: Zip, rules: ApkRules): string[] {
  const entries = entriesInFolder(zip, rules);
  const names = new Set(entries.map(({ name }) => name));
  const blocks = entries.filter(({ name }) => BLOCK_EXTENSION.test(name) && names.has(signatureFileOf(name)));
  checkSignerCount(blocks.length);
  blocks.sort((a, b) => hashMapSlot(a.name, names.size) - hashMapSlot(b.name, names.size));

  const certificates = new Map<string, string>();
  for (const block of blocks) {
    const signatureFile = signatureFileOf(block.name);
    if (certificates.has(signatureFile)) continue;
    const bytes = zip.readAsAndroid(block, MAX_BLOCK_BYTES);
    certificates.set(signatureFile, signerCertificateIn(bytes, block.name));
  }

  const signatureFiles = inHashtableOrder([...certificates.keys()], rules.signersBeforeRehash);
  return signatureFiles.map((file) => certificates.get(file)).filter((certificate) => certificate !== undefined);
}
