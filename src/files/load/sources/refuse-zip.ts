// Refuses a zip that has nothing to load, with advice where its entries show what it is.
import { MANIFEST } from '../../apk/attributes.js';
import type { Zip } from '../../formats/zip.js';
import { FormatError } from '../../input/format-error.js';

function hasNameEndingIn({ entries }: Zip, ending: string): boolean {
  return entries.some(({ name }) => name.endsWith(ending));
}

export function refuseZip(zip: Zip, wanted: string): never {
  const reason = `expected ${wanted} in the zip, and found none`;
  if (hasNameEndingIn(zip, MANIFEST)) throw new FormatError(`${reason}; this is an APK, for parseApk`);
  if (hasNameEndingIn(zip, '.zip')) throw new FormatError(`${reason}; unpack it and pass the report`);
  throw new FormatError(reason);
}
