// Reads the `android:` attributes of the elements in an APK's manifest.
import { REFERENCE, type ResourceElement } from '../formats/resource-xml.js';
import { FormatError } from '../input/format-error.js';

export const MANIFEST = 'AndroidManifest.xml';

/** The resource ids by which a compiled manifest identifies `android:` attributes, such as `android:name`. */
export const RESOURCE_IDS = {
  name: 0x01010003,
  sharedUserId: 0x0101000b,
  minSdkVersion: 0x0101020c,
  targetSdkVersion: 0x01010270,
  maxSdkVersion: 0x01010271,
  defaultToDeviceProtectedStorage: 0x01010504,
  version: 0x01010519,
  versionMajor: 0x01010577,
  sharedUserMaxSdkVersion: 0x0101064d,
};
type AndroidAttribute = keyof typeof RESOURCE_IDS;

export function valueOf(element: ResourceElement, name: AndroidAttribute): string | number | undefined {
  const value = element.attribute(RESOURCE_IDS[name]);
  if (value !== REFERENCE) return value;
  throw new FormatError(
    `android:${name} in ${MANIFEST} refers to a resource, and resources are not read; describe the app to install by hand`,
  );
}

export function numberOf(element: ResourceElement, name: AndroidAttribute): number | undefined {
  const value = valueOf(element, name);
  return typeof value === 'number' ? value : undefined;
}
