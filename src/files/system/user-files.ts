// Reads users/userlist.xml, users/N.xml and users/N/package-restrictions.xml.
import type { UserRestriction, UserType } from '../../core/vocabulary.js';
import { INSTALLED, type PackageUserState } from '../../packages/kept-data.js';
import type { UserRecord } from '../../users/records.js';
import { USER_RESTRICTIONS } from '../../users/rules.js';
import { USER_STATUSES, type UserStatus, typeByFlags, typeByName } from '../../users/user-types.js';
import type { Input } from '../input/input.js';
import type { XmlCursor } from '../formats/xml/cursor.js';
import { readRoot } from '../formats/xml/document.js';
import { type XmlElement, readElement } from '../formats/xml/tree.js';

export interface UserList {
  readonly nextSerialNumber: number | undefined;
  readonly userIds: readonly number[];
  /** The restrictions that a device policy sets for all users. They are stored in userlist.xml on API 24 and 25. */
  readonly globalRestrictions: readonly UserRestriction[];
}

export interface UserFile extends UserRecord {
  /**
   * The restrictions in this user's file that a device policy sets for all users. Before API 26, they are in
   * `UserList`.
   */
  readonly globalRestrictions: readonly UserRestriction[];
}

const POLICY = 'device_policy_restrictions';
const GLOBAL_POLICY = 'device_policy_global_restrictions';
/** The names of the elements in `users/N.xml` that hold user N's restrictions, including those from a device policy. */
const LOCAL_RESTRICTIONS = ['restrictions', POLICY, 'device_policy_local_restrictions'];

/** Matches an inode number above 0, such as `131074`. Android writes 0 or -1 for a folder that does not exist. */
const REAL_INODE = /^[1-9]/;

/**
 * Reads an attribute that holds a user id or serial number. Returns `undefined` if the attribute is absent or negative,
 * because Android writes -1 or -10000 for "none".
 */
function optionalId(cursor: XmlCursor, attribute: string): number | undefined {
  const id = cursor.integer(attribute);
  return id !== undefined && id >= 0 ? id : undefined;
}

function readUserId(cursor: XmlCursor): number {
  return optionalId(cursor, 'id') ?? cursor.failMissing('valid id');
}

/**
 * Whether the element or any of its descendants sets the restriction. Descendants matter because on API 30 to 33 a
 * device policy's restrictions are nested two elements deeper, under the id of the user who set them.
 */
function hasRestriction({ attributes, children }: XmlElement, restriction: UserRestriction): boolean {
  return attributes[restriction] === 'true' || children.some((child) => hasRestriction(child, restriction));
}

function restrictionsIn(elements: readonly XmlElement[]): UserRestriction[] {
  return USER_RESTRICTIONS.filter((restriction) => elements.some((element) => hasRestriction(element, restriction)));
}

/**
 * Returns the elements of a user's file that hold global restrictions, which apply to all users.
 * The usual element is `device_policy_global_restrictions`. API 34 instead writes `device_policy_restrictions` twice:
 * first for all users, and then for this user alone. If that element occurs only once, it is for this user alone.
 */
function globalPolicyIn(children: readonly XmlElement[]): XmlElement[] {
  const underOneName = children.filter(({ name }) => name === POLICY);
  return [...underOneName.slice(0, -1), ...children.filter(({ name }) => name === GLOBAL_POLICY)];
}

function readUserList(cursor: XmlCursor): UserList {
  const { depth } = cursor;
  const nextSerialNumber = optionalId(cursor, 'nextSerialNumber');
  const userIds: number[] = [];
  let globalRestrictions: UserRestriction[] = [];
  while (cursor.nextChild(depth)) {
    if (cursor.name === 'user') {
      userIds.push(readUserId(cursor));
    } else if (cursor.name === POLICY) {
      globalRestrictions = USER_RESTRICTIONS.filter((restriction) => cursor.attribute(restriction) === 'true');
    }
  }
  return { nextSerialNumber, userIds, globalRestrictions };
}

export function parseUserList(input: Input): UserList {
  return readRoot(input, 'users', readUserList);
}

/** Reads the user's type. Older releases store no `type` attribute, so there the type is derived from the flags. */
function readType(cursor: XmlCursor, id: number, flags: number): UserType {
  const typeName = cursor.attribute('type');
  if (typeName !== undefined) return typeByName(id, typeName);
  return typeByFlags(id, flags) ?? 'other';
}

function readParentId(cursor: XmlCursor, id: number): number | null {
  const parentId = optionalId(cursor, 'profileGroupId') ?? optionalId(cursor, 'restrictedProfileParentId');
  // `profileGroupId` is the parent's id, and the parent has it too: user 0 and its work profile both have
  // `profileGroupId="0"`. So if it equals the user's own id, the user has no parent.
  if (parentId === undefined || parentId === id) return null;
  return parentId;
}

/**
 * Reads the user's status. Each status except `active` is stored as an attribute of that name, as in `partial="true"`.
 */
function readStatus(cursor: XmlCursor): UserStatus {
  for (const status of USER_STATUSES) {
    if (status !== 'active' && cursor.boolean(status) === true) return status;
  }
  return 'active';
}

function readUser(cursor: XmlCursor): UserFile {
  const id = readUserId(cursor);
  const serialNumber = optionalId(cursor, 'serialNumber') ?? id;
  const flags = cursor.integer('flags') ?? 0;
  const type = readType(cursor, id, flags);
  const parentId = readParentId(cursor, id);
  const status = readStatus(cursor);

  const { children } = readElement(cursor);
  const name = children.find((child) => child.name === 'name')?.text ?? '';
  const restrictions = restrictionsIn(children.filter((child) => LOCAL_RESTRICTIONS.includes(child.name)));
  const globalRestrictions = restrictionsIn(globalPolicyIn(children));
  return { id, serialNumber, name, type, flags, parentId, status, restrictions, globalRestrictions };
}

export function parseUser(input: Input): UserFile {
  return readRoot(input, 'user', readUser);
}

/**
 * Whether the attribute holds a real inode number. Android records the inode of each of an app's data folders, so a
 * real inode means that the folder exists.
 */
function hasInode(cursor: XmlCursor, attribute: string): boolean {
  const inode = cursor.attribute(attribute);
  return inode !== undefined && REAL_INODE.test(inode);
}

function readPackageUserState(cursor: XmlCursor): PackageUserState {
  const installed = cursor.boolean('inst') ?? true;
  if (installed) {
    // Up to API 20 the attribute `hidden` is called `blocked`.
    const hidden = cursor.boolean('hidden') ?? cursor.boolean('blocked') ?? false;
    return hidden ? { ...INSTALLED, hidden } : INSTALLED;
  }

  const { depth } = cursor;
  const hasDataFolder = hasInode(cursor, 'ceDataInode') || hasInode(cursor, 'deDataInode');
  let isArchived = false;
  while (cursor.nextChild(depth)) {
    if (cursor.name === 'archive-state') isArchived = true;
  }
  return { installed: false, hasData: hasDataFolder || isArchived };
}

function readPackageRestrictions(cursor: XmlCursor): Map<string, PackageUserState> {
  const { depth } = cursor;
  const userStates = new Map<string, PackageUserState>();
  while (cursor.nextChild(depth)) {
    if (cursor.name !== 'pkg') continue;
    const packageName = cursor.attribute('name') ?? cursor.failMissing('name');
    userStates.set(packageName, readPackageUserState(cursor));
  }
  return userStates;
}

/** Parses package-restrictions.xml into each package's state. A package that the file omits counts as installed. */
export function parsePackageRestrictions(input: Input): ReadonlyMap<string, PackageUserState> {
  return readRoot(input, 'package-restrictions', readPackageRestrictions);
}
