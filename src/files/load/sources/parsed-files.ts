import type { PackageUserState } from '../../../packages/kept-data.js';
import { type PackagesListRow, readPackagesList } from '../../system/packages-list.js';
import { type PackagesXmlDetails, parsePackagesXmlDetails } from '../../system/packages-xml.js';
import { type SettingsFile, parseSettings } from '../../system/settings-xml.js';
import {
  type UserFile,
  type UserList,
  parsePackageRestrictions,
  parseUser,
  parseUserList,
} from '../../system/user-files.js';
import { MAX_PACKAGES, checkUserCount } from '../budget.js';
import type { FileSet } from './file-set.js';
import { PACKAGES_LIST, PACKAGES_XML, USER_LIST, userIdsOfPaths, userPaths } from './paths.js';

export interface UserFiles {
  readonly user?: UserFile;
  /** From package-restrictions.xml: which packages the user has. */
  readonly installs?: ReadonlyMap<string, PackageUserState>;
  readonly secure?: SettingsFile;
  readonly ssaid?: SettingsFile;
}

export interface ParsedFiles {
  readonly packagesXml: PackagesXmlDetails | undefined;
  readonly packagesList: readonly PackagesListRow[] | undefined;
  readonly userList: UserList | undefined;
  /** The parsed files of each user that has at least one file, keyed by user id. */
  readonly users: ReadonlyMap<number, UserFiles>;
}

function parseUserFiles(files: FileSet, userId: number): UserFiles {
  const paths = userPaths(userId);
  return {
    user: files.read(paths.user, parseUser, () => 1),
    installs: files.read(paths.restrictions, parsePackageRestrictions, (userStates) => userStates.size),
    secure: files.read(paths.secure, parseSettings, ({ settings }) => settings.length),
    ssaid: files.read(paths.ssaid, parseSettings, ({ settings }) => settings.length),
  };
}

export function parseFiles(files: FileSet): ParsedFiles {
  const userIds = userIdsOfPaths(files.paths());
  checkUserCount(userIds.length);

  const users = new Map<number, UserFiles>();
  for (const userId of userIds) users.set(userId, parseUserFiles(files, userId));

  return {
    users,
    packagesXml: files.read(
      PACKAGES_XML,
      (input) => parsePackagesXmlDetails(input, MAX_PACKAGES),
      (xml) => xml.packages.length + xml.sharedUsers.length + xml.updated.size,
    ),
    packagesList: files.read(
      PACKAGES_LIST,
      (input) => readPackagesList(input, MAX_PACKAGES),
      (rows) => rows.length,
    ),
    userList: files.read(USER_LIST, parseUserList, (list) => list.userIds.length),
  };
}
