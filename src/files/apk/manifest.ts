// Models the part of ParsingPackageUtils that bears on identity.
import { asBuffer } from '../../core/bytes.js';
import { show } from '../../core/check.js';
import { REFERENCE, type ResourceElement, resourceElements } from '../formats/resource-xml.js';
import { FormatError } from '../input/format-error.js';
import { apkRules } from './rules.js';

export const MANIFEST = 'AndroidManifest.xml';

/** What an APK's manifest says about identity. */
export interface Manifest {
  readonly packageName: string;
  /** Those that it asks for on the release, whether or not Android would grant them. */
  readonly permissions: readonly string[];
  /** Without one in the manifest, its `minSdkVersion`; with no `<uses-sdk>` at all, 0. A preview's code name is 10000. */
  readonly targetSdk: number;
  readonly sharedUserId?: string;
  readonly sharedUserMaxSdkVersion?: number;
  readonly coreApp?: boolean;
}

const RESOURCE_IDS = {
  name: 0x01010003,
  sharedUserId: 0x0101000b,
  minSdkVersion: 0x0101020c,
  targetSdkVersion: 0x01010270,
  maxSdkVersion: 0x01010271,
  sharedUserMaxSdkVersion: 0x0101064d,
};
const CUR_DEVELOPMENT = 10_000;

function valueOf(element: ResourceElement, name: keyof typeof RESOURCE_IDS): string | number | undefined {
  const value = element.attribute(RESOURCE_IDS[name]);
  if (value !== REFERENCE) return value;
  throw new FormatError(
    `android:${name} in ${MANIFEST} refers to a resource, and resources are not read; describe the app to install by hand`,
  );
}

function numberOf(element: ResourceElement, name: keyof typeof RESOURCE_IDS): number | undefined {
  const value = valueOf(element, name);
  return typeof value === 'number' ? value : undefined;
}

function targetOf(usesSdk: ResourceElement): number {
  const target = valueOf(usesSdk, 'targetSdkVersion') ?? valueOf(usesSdk, 'minSdkVersion') ?? 1;
  return typeof target === 'string' ? CUR_DEVELOPMENT : Math.max(target, 0);
}

function permissionOf(element: ResourceElement, apiLevel: number): string | undefined {
  const hasRange = apkRules(apiLevel).permissionsHaveSdkRange;
  const min = hasRange ? (numberOf(element, 'minSdkVersion') ?? 0) : 0;
  const max = numberOf(element, 'maxSdkVersion') ?? Infinity;
  if (apiLevel < min || (apiLevel > max && (max !== 0 || hasRange))) return undefined;
  // Android ignores a name that is a reference. One with no dot grants nothing, while `install` would complete it.
  const name = element.attribute(RESOURCE_IDS.name);
  return typeof name === 'string' && name.includes('.') ? name : undefined;
}

function readRoot(root: ResourceElement): Omit<Manifest, 'permissions' | 'targetSdk'> {
  const [packageName, split, coreApp] = ['package', 'split', 'coreApp'].map(root.attribute);
  if (root.name !== 'manifest' || typeof packageName !== 'string') {
    throw new FormatError(`${MANIFEST} is damaged: it does not start with <manifest package="...">`);
  }
  if (typeof split === 'string' && split !== '') {
    throw new FormatError(`this is the split APK ${show(split)} of ${show(packageName)}; pass that app's base.apk`);
  }
  const sharedUserId = valueOf(root, 'sharedUserId');
  const isShared = typeof sharedUserId === 'string' && sharedUserId !== '';
  const maxSdkVersion = isShared ? (numberOf(root, 'sharedUserMaxSdkVersion') ?? 0) : 0;
  return {
    packageName,
    ...(isShared && { sharedUserId }),
    ...(maxSdkVersion > 0 && { sharedUserMaxSdkVersion: maxSdkVersion }),
    ...(typeof coreApp === 'number' && coreApp !== 0 && { coreApp: true }),
  };
}

/** It takes no `Buffer`, since this file's declarations are public and must compile without Node's types. */
export function readManifest(manifest: Uint8Array, apiLevel: number): Manifest {
  const bytes = asBuffer(manifest);
  if (/^(?:\uFEFF)?\s*</.test(bytes.toString('utf8', 0, 64))) {
    throw new FormatError(`${MANIFEST} is plain text, as in a library's .aar or a source tree; pass a built APK`);
  }
  const { permissionTags } = apkRules(apiLevel);
  const permissions = new Set<string>();
  let head: ReturnType<typeof readRoot> | undefined;
  let targetSdk = 0;
  for (const element of resourceElements(bytes, MANIFEST, 2)) {
    head ??= readRoot(element);
    if (element.name === 'uses-sdk') targetSdk = targetOf(element);
    const permission = permissionTags.includes(element.name) ? permissionOf(element, apiLevel) : undefined;
    if (permission !== undefined) permissions.add(permission);
  }
  if (head === undefined) throw new FormatError(`${MANIFEST} is damaged: it has no element`);
  return { ...head, permissions: [...permissions], targetSdk };
}
