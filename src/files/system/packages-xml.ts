import type { Signing } from '../../packages/signing.js';
import type { Input } from '../input/input.js';
import { checkCount } from '../input/limits.js';
import type { XmlCursor } from '../formats/xml/cursor.js';
import { readRoot } from '../formats/xml/document.js';
import { type CertificateTable, readSigning } from './certificates.js';

/** A `<package>` of `packages.xml`. */
export interface PackagesXmlPackage extends Signing {
  readonly packageName: string;
  /** -1 for an SDK library, which has none. */
  readonly appId: number;
  /** The name of its shared user. */
  readonly sharedUserId?: string;
  readonly system: boolean;
  /** Android stores it from API 35. */
  readonly targetSdk?: number;
}

/** A `<shared-user>` of `packages.xml`. */
export interface PackagesXmlSharedUser extends Signing {
  readonly name: string;
  readonly appId: number;
}

/** What `packages.xml` says about identity. */
export interface PackagesXml {
  /** The release that last wrote the file. */
  readonly apiLevel?: number;
  readonly packages: readonly PackagesXmlPackage[];
  readonly sharedUsers: readonly PackagesXmlSharedUser[];
}

export interface PackagesXmlDetails extends PackagesXml {
  /** The system packages that an update hides. */
  readonly updated: ReadonlySet<string>;
  /** For each of `packages`, where the file says. */
  readonly privileges: readonly (boolean | undefined)[];
  /** The packages that refer to a shared user which the file does not have. */
  readonly withoutSharedUser: readonly string[];
}

type Draft = { -readonly [Key in keyof PackagesXmlPackage]: PackagesXmlPackage[Key] };

const FLAG_SYSTEM = 1;

/** API 23 split the flags in two. */
function readPrivilege(cursor: XmlCursor): boolean | undefined {
  const [attribute, bit] =
    cursor.attribute('publicFlags') === undefined ? ['flags', 1 << 30] : ['privateFlags', 1 << 3];
  const flags = cursor.integer(attribute);
  return flags === undefined ? undefined : (flags & bit) !== 0;
}

/** Despite their names, `userId` and `sharedUserId` both hold an app id. */
function readPackage(cursor: XmlCursor, table: CertificateTable, members: Draft[]): Draft {
  const packageName = cursor.attribute('name') ?? cursor.missing('name');
  const ownId = cursor.integer('userId');
  const sharedId = ownId === undefined || ownId <= 0 ? cursor.integer('sharedUserId') : undefined;
  const appId = sharedId ?? ownId ?? cursor.missing('userId or sharedUserId');
  const flags = cursor.integer('publicFlags') ?? cursor.integer('flags');
  const system = flags === undefined ? (cursor.boolean('system') ?? false) : (flags & FLAG_SYSTEM) !== 0;
  const targetSdk = cursor.integer('targetSdkVersion') ?? 0;
  const { certificates, pastCertificates } = readSigning(cursor, table);
  const draft: Draft = { packageName, appId, certificates, pastCertificates, system };
  if (targetSdk > 0) draft.targetSdk = targetSdk;
  if (sharedId !== undefined) members.push(draft);
  return draft;
}

function readSharedUser(cursor: XmlCursor, table: CertificateTable): PackagesXmlSharedUser {
  const name = cursor.attribute('name') ?? cursor.missing('name');
  return { name, appId: cursor.integer('userId') ?? cursor.missing('userId'), ...readSigning(cursor, table) };
}

/** There is a `<version>` for each volume, and the internal one has no UUID. */
function readApiLevel(cursor: XmlCursor): number | undefined {
  if (cursor.name === 'last-platform-version') return cursor.integer('internal');
  return cursor.name === 'version' && cursor.attribute('volumeUuid') === undefined
    ? cursor.integer('sdkVersion')
    : undefined;
}

function readPackages(cursor: XmlCursor, maxPackages: number): PackagesXmlDetails {
  const table: CertificateTable = new Map();
  const packages: Draft[] = [];
  const privileges: (boolean | undefined)[] = [];
  const members: Draft[] = [];
  const sharedUsers: PackagesXmlSharedUser[] = [];
  const updated = new Set<string>();
  let apiLevel: number | undefined;
  while (cursor.nextChild(1)) {
    checkCount(packages.length + sharedUsers.length, 'packages and shared users', maxPackages);
    if (cursor.name === 'package') {
      privileges.push(readPrivilege(cursor));
      packages.push(readPackage(cursor, table, members));
    } else if (cursor.name === 'shared-user') {
      sharedUsers.push(readSharedUser(cursor, table));
    } else {
      if (cursor.name === 'updated-package') updated.add(cursor.attribute('name') ?? cursor.missing('name'));
      apiLevel = readApiLevel(cursor) ?? apiLevel;
      readSigning(cursor, table);
    }
  }

  const sharedNames = new Map(sharedUsers.map(({ appId, name }) => [appId, name]));
  const withoutSharedUser: string[] = [];
  for (const member of members) {
    const name = sharedNames.get(member.appId);
    if (name === undefined) withoutSharedUser.push(member.packageName);
    else member.sharedUserId = name;
  }
  return { apiLevel, packages, sharedUsers, updated, privileges, withoutSharedUser };
}

export function parsePackagesXmlDetails(input: Input, maxPackages: number): PackagesXmlDetails {
  return readRoot(input, 'packages', (cursor) => readPackages(cursor, maxPackages));
}

/**
 * Reads `/data/system/packages.xml`, text or binary. An `<updated-package>` is not a second package.
 * @throws FormatError
 */
export function parsePackagesXml(input: Input): PackagesXml {
  const { apiLevel, packages, sharedUsers } = parsePackagesXmlDetails(input, Infinity);
  return apiLevel === undefined ? { packages, sharedUsers } : { apiLevel, packages, sharedUsers };
}
