import { show } from '../../core/check.js';
import type { Writable } from '../../core/shape.js';
import { isVolumeUuid } from '../../packages/data-dirs.js';
import type { Signing } from '../../packages/signing.js';
import type { Input } from '../input/input.js';
import { NO_LIMIT, checkCount } from '../input/limits.js';
import type { XmlCursor } from '../formats/xml/cursor.js';
import { readRoot } from '../formats/xml/document.js';
import { type CertificateTable, readSigning } from './certificates.js';

/** A `<package>` of `packages.xml`. */
export interface PackagesXmlPackage extends Signing {
  readonly packageName: string;
  /** The app id. It is -1 for an SDK library, which has no app id. */
  readonly appId: number;
  /** The name of the package's shared user, if it has one. */
  readonly sharedUserId?: string;
  readonly system: boolean;
  /** The target SDK. Android stores it in this file only from API 35. */
  readonly targetSdk?: number;
}

/** A `<shared-user>` of `packages.xml`. */
export interface PackagesXmlSharedUser extends Signing {
  readonly name: string;
  readonly appId: number;
}

/** What `packages.xml` says about identity. */
export interface PackagesXml {
  /** The API level of the release that last wrote the file. */
  readonly apiLevel?: number;
  readonly packages: readonly PackagesXmlPackage[];
  readonly sharedUsers: readonly PackagesXmlSharedUser[];
}

/**
 * The attributes of a `<package>` that the loaders need, but that `parsePackagesXml` does not return. A field is
 * `undefined` if the file does not state it.
 */
export interface PackageExtras {
  readonly privileged: boolean | undefined;
  readonly isStaticLibrary: boolean | undefined;
  /**
   * Whether the app's `dataDir` is its device-protected folder. Up to API 33 Android clears this flag before it writes
   * the package's flags, so on those releases `false` proves nothing.
   */
  readonly defaultsToDeviceProtected: boolean | undefined;
  readonly volumeUuid: string | undefined;
}

interface PackagesXmlContent extends PackagesXml {
  /** The names of the updated system apps, from the `<updated-package>` elements. */
  readonly updated: ReadonlySet<string>;
  /** The packages that refer to a shared user which the file does not have. */
  readonly withoutSharedUser: readonly string[];
}

export interface PackagesXmlDetails extends PackagesXmlContent {
  /** The extras of each package: `extras[i]` belongs to `packages[i]`. */
  readonly extras: readonly PackageExtras[];
}

/** A package that is still being filled in: the name of its shared user comes later in the file. */
type Draft = Writable<PackagesXmlPackage>;

interface PackageElement {
  readonly draft: Draft;
  /** Whether the package is a member of a shared user. */
  readonly isMember: boolean;
}

const FLAG_SYSTEM = 1;
/** The bit of a privileged app in `flags`, up to API 22. */
const FLAG_PRIVILEGED = 1 << 30;
/** The bit of a privileged app in `privateFlags`. API 23 split `flags` into `privateFlags` and `publicFlags`. */
const PRIVATE_FLAG_PRIVILEGED = 1 << 3;
const PRIVATE_FLAG_DEFAULT_TO_DEVICE_PROTECTED_STORAGE = 1 << 5;
const PRIVATE_FLAG_STATIC_SHARED_LIBRARY = 1 << 14;

/** Whether a bit is set in an attribute, or `undefined` if there is no such attribute. */
function readFlag(cursor: XmlCursor, attribute: string, bit: number): boolean | undefined {
  const flags = cursor.integer(attribute);
  return flags === undefined ? undefined : (flags & bit) !== 0;
}

function readPrivilege(cursor: XmlCursor): boolean | undefined {
  const hasSplitFlags = cursor.attribute('publicFlags') !== undefined;
  if (hasSplitFlags) return readFlag(cursor, 'privateFlags', PRIVATE_FLAG_PRIVILEGED);
  return readFlag(cursor, 'flags', FLAG_PRIVILEGED);
}

function readVolumeUuid(cursor: XmlCursor): string | undefined {
  const uuid = cursor.attribute('volumeUuid');
  if (uuid === undefined || uuid === '') return undefined;
  if (!isVolumeUuid(uuid)) cursor.fail(`expected a volume's UUID in volumeUuid of <package>, got ${show(uuid)}`);
  return uuid;
}

function readExtras(cursor: XmlCursor): PackageExtras {
  return {
    privileged: readPrivilege(cursor),
    isStaticLibrary: readFlag(cursor, 'privateFlags', PRIVATE_FLAG_STATIC_SHARED_LIBRARY),
    defaultsToDeviceProtected: readFlag(cursor, 'privateFlags', PRIVATE_FLAG_DEFAULT_TO_DEVICE_PROTECTED_STORAGE),
    volumeUuid: readVolumeUuid(cursor),
  };
}

function readIsSystem(cursor: XmlCursor): boolean {
  const flags = cursor.integer('publicFlags') ?? cursor.integer('flags');
  if (flags !== undefined) return (flags & FLAG_SYSTEM) !== 0;
  return cursor.boolean('system') ?? false;
}

function readPackage(cursor: XmlCursor, table: CertificateTable): PackageElement {
  const packageName = cursor.attribute('name') ?? cursor.failMissing('name');

  // Despite their names, `userId` and `sharedUserId` both hold an app id.
  const ownId = cursor.integer('userId');
  const hasOwnId = ownId !== undefined && ownId > 0;
  const sharedId = hasOwnId ? undefined : cursor.integer('sharedUserId');
  const appId = sharedId ?? ownId;
  if (appId === undefined) cursor.failMissing('userId or sharedUserId');

  const system = readIsSystem(cursor);
  const targetSdk = cursor.integer('targetSdkVersion') ?? 0;
  // `readSigning` advances the cursor past this element, so all attributes must be read before this line.
  const { certificates, pastCertificates } = readSigning(cursor, table);

  const draft: Draft = { packageName, appId, certificates, pastCertificates, system };
  if (targetSdk > 0) draft.targetSdk = targetSdk;
  return { draft, isMember: sharedId !== undefined };
}

function readSharedUser(cursor: XmlCursor, table: CertificateTable): PackagesXmlSharedUser {
  const name = cursor.attribute('name') ?? cursor.failMissing('name');
  const appId = cursor.integer('userId') ?? cursor.failMissing('userId');
  const { certificates, pastCertificates } = readSigning(cursor, table);
  return { name, appId, certificates, pastCertificates };
}

/** The API level, if the current element is one that states it. */
function readApiLevel(cursor: XmlCursor): number | undefined {
  if (cursor.name === 'last-platform-version') return cursor.integer('internal');

  // There is a `<version>` for each volume, and the internal one has no UUID.
  const isInternalVersion = cursor.name === 'version' && cursor.attribute('volumeUuid') === undefined;
  return isInternalVersion ? cursor.integer('sdkVersion') : undefined;
}

/** Sets `sharedUserId` on each member. Returns the names of the members whose shared user is missing from the file. */
function linkSharedUsers(members: readonly Draft[], sharedUsers: readonly PackagesXmlSharedUser[]): string[] {
  const namesByAppId = new Map(sharedUsers.map(({ appId, name }) => [appId, name]));
  const withoutSharedUser: string[] = [];
  for (const member of members) {
    const name = namesByAppId.get(member.appId);
    if (name === undefined) withoutSharedUser.push(member.packageName);
    else member.sharedUserId = name;
  }
  return withoutSharedUser;
}

/**
 * Reads the children of the root element `<packages>`. If `extras` is passed, each package's extras are added to it.
 */
function readPackages(cursor: XmlCursor, maxPackages: number, extras?: PackageExtras[]): PackagesXmlContent {
  const table: CertificateTable = new Map();
  const packages: Draft[] = [];
  const members: Draft[] = [];
  const sharedUsers: PackagesXmlSharedUser[] = [];
  const updated = new Set<string>();
  let apiLevel: number | undefined;

  const { depth } = cursor;
  while (cursor.nextChild(depth)) {
    checkCount(packages.length + sharedUsers.length, 'packages and shared users', maxPackages);
    if (cursor.name === 'package') {
      if (extras !== undefined) extras.push(readExtras(cursor));
      const { draft, isMember } = readPackage(cursor, table);
      packages.push(draft);
      if (isMember) members.push(draft);
    } else if (cursor.name === 'shared-user') {
      sharedUsers.push(readSharedUser(cursor, table));
    } else {
      if (cursor.name === 'updated-package') {
        const name = cursor.attribute('name') ?? cursor.failMissing('name');
        updated.add(name);
      }
      apiLevel = readApiLevel(cursor) ?? apiLevel;
      // Any other element may contain the bytes of a certificate that a later package refers to by index.
      readSigning(cursor, table);
    }
  }

  const withoutSharedUser = linkSharedUsers(members, sharedUsers);
  return { apiLevel, packages, sharedUsers, updated, withoutSharedUser };
}

export function parsePackagesXmlDetails(input: Input, maxPackages: number): PackagesXmlDetails {
  const extras: PackageExtras[] = [];
  const content = readRoot(input, 'packages', (cursor) => readPackages(cursor, maxPackages, extras));
  return { ...content, extras };
}

/**
 * Parses `/data/system/packages.xml`, text or binary.
 * - An updated system app is returned once. Its `<updated-package>` does not count as a second package.
 * - Certificates are lower-case hex, and `pastCertificates` leaves out the current signer.
 * - An SDK library is returned with the app id -1. Loaders such as `loadDevice` skip it.
 *
 * There is no function that writes this file, because rewriting it would lose data.
 * @throws FormatError if the file is damaged, or refers to a certificate that it does not define.
 */
export function parsePackagesXml(input: Input): PackagesXml {
  const { apiLevel, packages, sharedUsers } = readRoot(input, 'packages', (cursor) => readPackages(cursor, NO_LIMIT));
  return apiLevel === undefined ? { packages, sharedUsers } : { apiLevel, packages, sharedUsers };
}
