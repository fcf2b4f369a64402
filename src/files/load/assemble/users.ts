import type { UserRestriction, UserType } from '../../../core/vocabulary.js';
import { MIN_SECONDARY_USER_ID, SYSTEM_USER_ID } from '../../../uid/ranges.js';
import { UserFlags } from '../../../uid/user-flags.js';
import { FIRST_SERIAL_NUMBER, type UserRecord, type UsersState, hasFlag, isHeadless } from '../../../users/records.js';
import { USER_RESTRICTIONS, userRules } from '../../../users/rules.js';
import type { Reservation } from '../../../users/user-id-pool.js';
import { USER_TYPES } from '../../../users/user-types.js';
import type { Inventory, ReportedUser } from '../inventory.js';

/**
 * Returns the id of the only user who can have profiles: the main user, or else user 0. Returns `undefined` for a
 * headless device that has no main user.
 */
function onlyParentAmong(users: readonly ReportedUser[]): number | undefined {
  const records = users.map(({ id, details }) => ({ id, flags: details?.flags ?? 0 }));
  const mainUser = records.find((user) => hasFlag(user, UserFlags.MAIN));
  if (mainUser !== undefined) return mainUser.id;
  return records.some(isHeadless) ? undefined : SYSTEM_USER_ID;
}

function typeOf({ id, details = {} }: ReportedUser): UserType {
  if (details.type !== undefined) return details.type;
  // Flags without a type mean 'other'. If the flags had matched a known type, the parser would have set `details.type`.
  if (details.flags !== undefined) return 'other';
  return id === SYSTEM_USER_ID ? 'system' : 'secondary';
}

function hasParent(type: UserType, flags: number): boolean {
  if (type === 'system') return false;
  if (type === 'other') return hasFlag({ flags }, UserFlags.PROFILE);
  return USER_TYPES[type].hasParent;
}

/** Guesses the id of a user's parent, for a source that does not state the parent. Returns `null` for no parent. */
function assumedParentId(
  type: UserType,
  flags: number,
  onlyParent: number | undefined,
  apiLevel: number,
): number | null {
  if (!hasParent(type, flags)) return null;
  if (type === 'restricted' && !userRules(apiLevel).mainUserHasRestrictedProfiles) return SYSTEM_USER_ID;
  return onlyParent ?? null;
}

function buildUser(user: ReportedUser, onlyParent: number | undefined, apiLevel: number): UserRecord {
  const { id, details = {} } = user;
  const { serialNumber = id, name = '', status = 'active', restrictions = [] } = details;
  const type = typeOf(user);
  const flags = details.flags ?? userRules(apiLevel).flagsOf(type);
  // A `parentId` of null means that the source states there is no parent. Only `undefined` calls for a guess.
  const parentId =
    details.parentId === undefined ? assumedParentId(type, flags, onlyParent, apiLevel) : details.parentId;
  return { id, serialNumber, name, type, flags, parentId, status, restrictions };
}

function withRestrictions(user: UserRecord, added: readonly UserRestriction[]): UserRecord {
  if (added.length === 0) return user;
  const all = [...user.restrictions, ...added];
  return { ...user, restrictions: USER_RESTRICTIONS.filter((restriction) => all.includes(restriction)) };
}

/**
 * A user's name counts as long above this length. A shorter name is never split when an 80-column terminal wraps the
 * command's output.
 */
const LONG_NAME_LENGTH = 50;

/**
 * Whether the user's line in the command output was probably cut or wrapped. There are two signs:
 * - A user from id 10 up has a serial number below 10, as when `serialNo=12` is cut to `serialNo=1`.
 * - A long name contains a line break.
 */
function hasSuspectDetails({ id, name, serialNumber }: UserRecord): boolean {
  const hasLowSerialNumber = id >= MIN_SECONDARY_USER_ID && serialNumber < FIRST_SERIAL_NUMBER;
  return hasLowSerialNumber || (name.length > LONG_NAME_LENGTH && name.includes('\n'));
}

function warnOfDetails(
  { id, details }: ReportedUser,
  built: UserRecord,
  { origin, places, warnings }: Inventory,
): void {
  const place = places.user(id);
  if (details === undefined) warnings.missing(place, "the user's name, type, flags and serial number are defaults");
  if (built.status !== 'active') {
    warnings.add(place, `marks the user as ${built.status}`, 'leave it out of your results');
  }
  if (origin !== 'files' && hasSuspectDetails(built)) {
    const fault = 'has a serial number below 10 or a line break in a long name, so its line may be cut or wrapped';
    warnings.add(place, fault, "redirect the command's output to a file");
  }
}

/**
 * Describes the type and parent that were assumed for a user, as text for a warning. Returns `undefined` if there is
 * nothing to warn about.
 */
function assumptionsAbout({ details }: ReportedUser, built: UserRecord): string | undefined {
  const isParentMissing =
    built.parentId === null && details?.parentId === undefined && hasFlag(built, UserFlags.PROFILE);
  if (details?.type !== undefined && !isParentMissing) return undefined;

  const parent = built.parentId === null ? 'no parent' : `the parent ${built.parentId}`;
  return `user ${built.id} is loaded with the type "${built.type}" and ${parent}`;
}

/** A user who has an entry in the loaded files or dumps. `reported` is that entry, and `built` is the user's record. */
interface ListedUser {
  readonly reported: ReportedUser;
  readonly built: UserRecord;
}

/** The maximum number of users whose assumed type and parent are listed in one warning. */
const MAX_ASSUMPTIONS = 20;

/** Warns about users whose serial number, type or parent was not loaded. Users with the same gap share a warning. */
function warnOfGaps(users: readonly ListedUser[], { places, warnings }: Inventory): void {
  const assumptions = users.flatMap(({ reported, built }) => assumptionsAbout(reported, built) ?? []);
  const listedAssumptions = assumptions.slice(0, MAX_ASSUMPTIONS).join(', and ');
  const lackOfTypes = `does not give every type and parent, so ${listedAssumptions}`;
  let faultOfList = 'is from a list with no serial numbers, so its id stands in for its serial number';
  if (assumptions.length > 0) faultOfList += `. The list ${lackOfTypes}`;

  for (const { reported, built } of users) {
    if (reported.details?.serialNumber === undefined) {
      warnings.add(places.user(built.id), faultOfList, 'pass the output of `dumpsys user`');
    } else if (assumptionsAbout(reported, built) !== undefined) {
      warnings.add(places.user(built.id), `is from a source that ${lackOfTypes}`, 'load /data/system');
    }
  }
}

/** Warns about inconsistent users: two users with the same serial number, or a user whose parent does not exist. */
function warnOfConflicts(users: readonly UserRecord[], { places, warnings }: Inventory): void {
  const userIds = new Set(users.map(({ id }) => id));
  // On a headless device, a profile's parent can be missing for a valid reason. Only such a device can remove a parent
  // user, and up to API 33 the profiles stay behind.
  const mayLackParents = users.some(isHeadless);

  const serialNumbers = new Set<number>();
  for (const { id, serialNumber, parentId } of users) {
    if (serialNumbers.has(serialNumber)) warnings.add(places.user(id), "repeats another user's serial number");
    serialNumbers.add(serialNumber);

    const lacksParent = parentId !== null && !userIds.has(parentId);
    const mayBeRemoved = mayLackParents && parentId !== null && parentId >= MIN_SECONDARY_USER_ID;
    if (lacksParent && !mayBeRemoved) warnings.add(places.user(id), 'names a parent that is no user');
  }
}

/**
 * Returns the serial number for the next new user. It is the loaded value, raised if necessary so that it is above
 * every user's id and serial number.
 */
function nextSerialNumberOf(users: readonly UserRecord[], { nextSerialNumber: stored, warnings }: Inventory): number {
  let next = Math.max(stored ?? 0, FIRST_SERIAL_NUMBER);
  for (const { id, serialNumber } of users) next = Math.max(next, id + 1, serialNumber + 1);
  if (stored === undefined) return next;

  // Warn if the stored number could repeat an existing serial number. A stored number below a user's id is normal, and
  // gets no warning. Phone makers use high user ids, and at boot Android itself raises the number above those ids.
  const isTooLow = stored < FIRST_SERIAL_NUMBER || users.some(({ serialNumber }) => serialNumber >= stored);
  if (isTooLow) warnings.add(`the nextSerialNumber ${stored}`, `is too low, and is lifted to ${next}`);
  return next;
}

/**
 * Returns the ids of removed users, which Android does not reuse until the next boot. A user who is still being removed
 * is left out, because that user still has the id.
 */
function reservationsOf({ users, removedUserIds }: Inventory): Reservation[] {
  const heldBack = new Set(removedUserIds);
  for (const { id } of users) heldBack.delete(id);
  return Array.from(heldBack, (userId) => ({ userId, elapsedMs: 0 }));
}

export function buildUsers(inventory: Inventory, apiLevel: number): Omit<UsersState, 'userConfig'> {
  const onlyParent = onlyParentAmong(inventory.users);
  const users: UserRecord[] = [];
  const listed: ListedUser[] = [];
  for (const reported of inventory.users) {
    const user = withRestrictions(buildUser(reported, onlyParent, apiLevel), inventory.globalRestrictions ?? []);
    users.push(user);
    warnOfDetails(reported, user, inventory);
    const hasEntry = reported.details?.flags !== undefined;
    if (hasEntry && user.id !== SYSTEM_USER_ID) listed.push({ reported, built: user });
  }

  warnOfGaps(listed, inventory);
  warnOfConflicts(users, inventory);
  const nextSerialNumber = nextSerialNumberOf(users, inventory);
  return { users, nextSerialNumber, reservedUserIds: reservationsOf(inventory) };
}
