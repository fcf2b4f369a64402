// Reads users/userlist.xml, users/N.xml and users/N/package-restrictions.xml.
import { INSTALLED, type InstallMarks } from '../../packages/kept-data.js';
import type { UserRecord } from '../../users/records.js';
import { USER_RESTRICTIONS } from '../../users/rules.js';
import { USER_STATUSES, typeByFlags, typeByName } from '../../users/user-types.js';
import type { Input } from '../input/input.js';
import type { XmlCursor } from '../formats/xml/cursor.js';
import { readRoot } from '../formats/xml/document.js';
import { readElement } from '../formats/xml/tree.js';

export interface UserList {
  readonly nextSerialNumber: number | undefined;
  readonly userIds: readonly number[];
}

/** Android writes -1 or -10000 for none. */
function optionalId(cursor: XmlCursor, attribute: string): number | undefined {
  const id = cursor.integer(attribute);
  return id !== undefined && id >= 0 ? id : undefined;
}

export function parseUserList(input: Input): UserList {
  return readRoot(input, 'users', (cursor) => {
    const nextSerialNumber = optionalId(cursor, 'nextSerialNumber');
    const userIds: number[] = [];
    while (cursor.nextChild(1))
      if (cursor.name === 'user') userIds.push(optionalId(cursor, 'id') ?? cursor.missing('valid id'));
    return { nextSerialNumber, userIds };
  });
}

function readUser(cursor: XmlCursor): UserRecord {
  const id = optionalId(cursor, 'id') ?? cursor.missing('valid id');
  const serialNumber = optionalId(cursor, 'serialNumber') ?? id;
  const flags = cursor.integer('flags') ?? 0;
  const typeName = cursor.attribute('type');
  const type = typeName === undefined ? (typeByFlags(id, flags) ?? 'other') : typeByName(id, typeName);
  // A parent is in its own profile group.
  const parentId = optionalId(cursor, 'profileGroupId') ?? optionalId(cursor, 'restrictedProfileParentId') ?? id;
  const status = USER_STATUSES.find((mark) => mark !== 'active' && cursor.boolean(mark)) ?? 'active';
  const { children } = readElement(cursor);
  const restrictions = children.find(({ name }) => name === 'restrictions')?.attributes ?? {};
  return {
    id,
    serialNumber,
    name: children.find(({ name }) => name === 'name')?.text ?? '',
    type,
    flags,
    parentId: parentId === id ? null : parentId,
    status,
    restrictions: USER_RESTRICTIONS.filter((key) => restrictions[key] === 'true'),
  };
}

export function parseUser(input: Input): UserRecord {
  return readRoot(input, 'user', readUser);
}

/** Android notes the inodes of an app's data folders, and has 0 or -1 where there are none. */
function hasInode(cursor: XmlCursor, attribute: string): boolean {
  return /^[1-9]/.test(cursor.attribute(attribute) ?? '');
}

function readMarks(cursor: XmlCursor): InstallMarks {
  if (cursor.boolean('inst') ?? true) return INSTALLED;
  let hasData = hasInode(cursor, 'ceDataInode') || hasInode(cursor, 'deDataInode');
  while (cursor.nextChild(2)) hasData ||= cursor.name === 'archive-state';
  return { installed: false, hasData };
}

/** The state of each package that the file names. One that it does not name is installed. */
export function parsePackageRestrictions(input: Input): ReadonlyMap<string, InstallMarks> {
  return readRoot(input, 'package-restrictions', (cursor) => {
    const marks = new Map<string, InstallMarks>();
    while (cursor.nextChild(1)) {
      if (cursor.name === 'pkg') marks.set(cursor.attribute('name') ?? cursor.missing('name'), readMarks(cursor));
    }
    return marks;
  });
}
