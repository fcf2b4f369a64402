import { checkObject, show } from '../../../core/check.js';
import type { UserRecord } from '../../../users/records.js';
import { checkInput } from '../../input/decode.js';
import type { Input } from '../../input/input.js';
import { FormatError } from '../../input/format-error.js';
import { type PackagesListRow, parsePackagesList } from '../../system/packages-list.js';
import { type PackagesXmlDetails, parsePackagesXmlDetails } from '../../system/packages-xml.js';
import { type SettingsFile, parseSettings } from '../../system/settings-xml.js';
import { type UserList, parsePackageRestrictions, parseUser, parseUserList } from '../../system/user-files.js';
import type { Warn } from '../inventory.js';
import { PACKAGES_LIST, PACKAGES_XML, USER_LIST, isKnownPath, userIdOfPath, userPaths } from './paths.js';

export interface UserFiles {
  readonly user?: UserRecord;
  readonly restrictions?: ReadonlyMap<string, boolean>;
  readonly secure?: SettingsFile;
  readonly ssaid?: SettingsFile;
}

export interface ParsedFiles {
  readonly packagesXml: PackagesXmlDetails | undefined;
  readonly packagesList: readonly PackagesListRow[] | undefined;
  readonly userList: UserList | undefined;
  /** For each user that has any file. */
  readonly users: ReadonlyMap<number, UserFiles>;
}

/** Takes Windows separators, and paths that start at or above `system/`. */
function relativePath(key: string): string {
  return key.replaceAll('\\', '/').replace(/^(?:.*\/)?system\/|^\.?\//s, '');
}

function byPath(files: unknown, warn: Warn): Map<string, unknown> {
  const inputs = new Map<string, unknown>();
  for (const [key, input] of Object.entries(checkObject(files, 'files'))) {
    const path = relativePath(key);
    if (input === undefined) continue;
    if (inputs.has(path)) throw new RangeError(`files: expected one ${path}, got a second as ${show(key)}`);
    if (isKnownPath(path)) inputs.set(path, input);
    else warn(`${key} is not read: the known paths are like ${PACKAGES_XML} and ${userPaths(0).ssaid}`);
  }
  return inputs;
}

export function parseFiles(files: unknown, warn: Warn): ParsedFiles {
  const inputs = byPath(files, warn);
  function read<T>(file: string, parse: (input: Input) => T): T | undefined {
    try {
      return inputs.has(file) ? parse(checkInput(inputs.get(file), file)) : undefined;
    } catch (error) {
      throw error instanceof FormatError
        ? new FormatError(error.reason, { line: error.line, offset: error.offset, file })
        : error;
    }
  }

  const users = new Map<number, UserFiles>();
  for (const userId of new Set([...inputs.keys()].map(userIdOfPath))) {
    if (userId === undefined) continue;
    const paths = userPaths(userId);
    users.set(userId, {
      user: read(paths.user, parseUser),
      restrictions: read(paths.restrictions, parsePackageRestrictions),
      secure: read(paths.secure, parseSettings),
      ssaid: read(paths.ssaid, parseSettings),
    });
  }
  return {
    packagesXml: read(PACKAGES_XML, parsePackagesXmlDetails),
    packagesList: read(PACKAGES_LIST, parsePackagesList),
    userList: read(USER_LIST, parseUserList),
    users,
  };
}
