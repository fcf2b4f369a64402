// Reads the identity-related parts of an APK's manifest, as Android's ParsingPackageUtils does.
import { PREVIEW_SDK } from '../../core/api-level.js';
import { show } from '../../core/check.js';
import type { Signing } from '../../packages/signing.js';
import { type ResourceElement, resourceElements } from '../formats/resource-xml.js';
import { FormatError } from '../input/format-error.js';
import { MANIFEST, RESOURCE_IDS, numberOf, valueOf } from './attributes.js';
import type { ParsedApk } from './parsed-apk.js';
import { apkRules } from './rules.js';
import { LIBRARY_DEPTH, declaresLibrary, installedName } from './static-library.js';

/** The fields of `ParsedApk` that come from the manifest. */
export type Manifest = Omit<ParsedApk, keyof Signing>;

/** The fields of `Manifest` that come from attributes of the root element, `<manifest>`. */
type RootFields = Omit<Manifest, 'permissions' | 'targetSdk' | 'defaultToDeviceProtectedStorage'>;

/** The start of XML that is not compiled, such as `<?xml`. */
const TEXT_XML_START = /^(?:\uFEFF)?\s*</;

/**
 * Whether an element needs to be read. Only the root element, its direct children and `<static-library>` can affect an
 * app's identity.
 */
function affectsIdentity(name: string, depth: number): boolean {
  return depth < LIBRARY_DEPTH || declaresLibrary(name, depth);
}

function targetOf(usesSdk: ResourceElement): number {
  const target = valueOf(usesSdk, 'targetSdkVersion') ?? valueOf(usesSdk, 'minSdkVersion') ?? 1;
  return typeof target === 'string' ? PREVIEW_SDK : Math.max(target, 0);
}

/** Whether `apiLevel` is within the `minSdkVersion` and `maxSdkVersion` of a `<uses-permission>` element. */
function isForRelease(element: ResourceElement, apiLevel: number): boolean {
  const { permissionsHaveMinSdk, zeroMaxSdkMeansNone } = apkRules(apiLevel);
  const min = permissionsHaveMinSdk ? numberOf(element, 'minSdkVersion') : undefined;
  const max = numberOf(element, 'maxSdkVersion');

  if (min !== undefined && apiLevel < min) return false;
  if (max === undefined) return true;
  if (max === 0 && zeroMaxSdkMeansNone) return true;
  return apiLevel <= max;
}

/** Returns the name of the permission that the element requests at `apiLevel`, if it requests one. */
function permissionOf(element: ResourceElement, apiLevel: number): string | undefined {
  if (!apkRules(apiLevel).permissionTags.includes(element.name)) return undefined;
  if (!isForRelease(element, apiLevel)) return undefined;

  // Two kinds of name are skipped:
  // - A resource reference, which Android skips too.
  // - A name with no dot, such as `INTERNET`. It grants nothing on Android, but `device.install` would expand it to
  //   `android.permission.INTERNET`.
  const name = element.attribute(RESOURCE_IDS.name);
  return typeof name === 'string' && name.includes('.') ? name : undefined;
}

/**
 * Whether `<application>` sets `defaultToDeviceProtectedStorage`. A resource reference counts as false instead of
 * causing an error, because the attribute only matters for system apps.
 */
function asksForDeviceProtected(application: ResourceElement): boolean {
  const value = application.attribute(RESOURCE_IDS.defaultToDeviceProtectedStorage);
  return typeof value === 'number' && value !== 0;
}

function sharedUserOf(root: ResourceElement): Pick<Manifest, 'sharedUserId' | 'sharedUserMaxSdkVersion'> {
  const sharedUserId = valueOf(root, 'sharedUserId');
  if (typeof sharedUserId !== 'string' || sharedUserId === '') return {};

  const sharedUserMaxSdkVersion = numberOf(root, 'sharedUserMaxSdkVersion') ?? 0;
  return sharedUserMaxSdkVersion > 0 ? { sharedUserId, sharedUserMaxSdkVersion } : { sharedUserId };
}

function readRoot(root: ResourceElement): RootFields {
  const packageName = root.attribute('package');
  const split = root.attribute('split');
  const coreApp = root.attribute('coreApp');

  if (root.name !== 'manifest' || typeof packageName !== 'string') {
    throw new FormatError(`${MANIFEST} is damaged: it does not start with <manifest package="...">`);
  }
  if (typeof split === 'string' && split !== '') {
    throw new FormatError(`this is the split APK ${show(split)} of ${show(packageName)}; pass that app's base.apk`);
  }

  const isCoreApp = typeof coreApp === 'number' && coreApp !== 0;
  return {
    packageName,
    ...sharedUserOf(root),
    ...(isCoreApp && { coreApp: true }),
  };
}

export function readManifest(bytes: Buffer, apiLevel: number): Manifest {
  if (TEXT_XML_START.test(bytes.toString('utf8', 0, 64))) {
    throw new FormatError(`${MANIFEST} is plain text, as in a library's .aar or a source tree; pass a built APK`);
  }

  const permissions = new Set<string>();
  let rootFields: RootFields | undefined;
  let targetSdk = 0;
  let isDeviceProtected: boolean | undefined;
  const libraries: ResourceElement[] = [];
  for (const element of resourceElements(bytes, MANIFEST, LIBRARY_DEPTH, affectsIdentity)) {
    if (element.depth === LIBRARY_DEPTH) libraries.push(element);
    // The first element is the root.
    rootFields ??= readRoot(element);
    if (element.name === 'uses-sdk') targetSdk = targetOf(element);
    // Android ignores any `<application>` after the first.
    if (element.name === 'application') isDeviceProtected ??= asksForDeviceProtected(element);
    const permission = permissionOf(element, apiLevel);
    if (permission !== undefined) permissions.add(permission);
  }

  if (rootFields === undefined) throw new FormatError(`${MANIFEST} is damaged: it has no element`);
  return {
    ...rootFields,
    packageName: installedName(rootFields, libraries, apiLevel),
    permissions: [...permissions],
    targetSdk,
    ...(isDeviceProtected === true && { defaultToDeviceProtectedStorage: true }),
  };
}
