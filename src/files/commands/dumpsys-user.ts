// Reads what UserManagerService.dump prints: each user with its details, and then those of the device.
import { USER_RESTRICTIONS } from '../../users/rules.js';
import { typeByName } from '../../users/user-types.js';
import { checkCount } from '../input/limits.js';
import { dumpLines } from './dump-lines.js';
import { MAX_USERS, type UserListing, type UserRow, readUserRow } from './user-rows.js';

/** A user has each of these once. */
const DETAIL = /^(?:(Type): (\w+\.[\w.]+)$|(State): (-1|BOOTING|RUNNING\w*|STOPPING|SHUTDOWN)$|(Last logged in): )/;
const ABOUT_DEVICE = /^(?:Device properties:|Device owner id:|Global restrictions owner id:|Guest restrictions:)/;
const ORPHAN = "a user's heading before this line, which no user can take; lines of the dump are lost";

export function readUserDump(text: string): UserListing {
  const users = new Map<number, UserRow>();
  const lines = dumpLines(text, 'user');
  const details = new Set<string>();
  let user: UserRow | undefined;
  let isListOver = false;
  let maxUsers: number | undefined;
  for (const line of lines) {
    const limit = /^Max (?:switchable )?users: (\d+)/.exec(line.text)?.[1];
    const [, key, value = ''] = DETAIL.exec(line.text)?.filter(Boolean) ?? [];
    if (limit !== undefined) maxUsers = Math.max(line.integer(limit, 'the user limit'), 1);
    // API 24 and 25 have the states here alone, and 0 to 3 are those of a running user.
    for (const [, id] of /^Started users state: \{.{0,1000}/.exec(line.text)?.[0].matchAll(/(\d+)=[0-3]\b/g) ?? []) {
      Object.assign(users.get(Number(id)) ?? {}, { running: true });
    }
    for (const id of /^Cached user IDs: \[.{0,1000}\]/.exec(line.text)?.[0].match(/\d+/g) ?? []) {
      if (!users.has(Number(id))) line.refuse(`user ${id} is named here and has no entry; lines of the dump are lost`);
    }
    isListOver ||= ABOUT_DEVICE.test(line.text);

    // Only a user's own entry has a serial number. Other lines may name the user again.
    const isEntry = line.text.startsWith('UserInfo{') && (!isListOver || line.text.includes(' serialNo='));
    const row = isEntry ? readUserRow(line, lines) : undefined;
    if (row !== undefined && !users.has(row.id)) {
      if (isListOver) line.fail('no user after the list of users');
      checkCount(users.set(row.id, (user = row)).size, 'users', MAX_USERS);
      details.clear();
    }
    if (isListOver) continue;
    if (key !== undefined && (user === undefined || details.has(key))) line.fail(ORPHAN);
    if (user === undefined) continue;
    if (key !== undefined) details.add(key);
    if (key === 'Type') user.type = typeByName(user.id, value);
    if (key === 'State') user.running = /^(?:RUNNING|BOOTING)/.test(value);
    // Its own restrictions and those of a device policy stand in separate lists, and all of them apply.
    const restriction = USER_RESTRICTIONS.find((known) => known === line.text);
    if (restriction !== undefined && !user.restrictions.includes(restriction)) user.restrictions.push(restriction);
  }
  return { users: [...users.values()], maxUsers };
}
