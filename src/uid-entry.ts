// The entry point android-identity/uid: uid/, bionic/ and selinux/. Nothing that it reaches may use a module or a
// global of Node's.
export type { ReleaseOptions } from './core/api-level.js';

export { Process, UserHandle } from './uid/namespaces.js';
export { UserFlags } from './uid/user-flags.js';

export { type Group, type Passwd, getgrgid, getgrnam, getpwnam, getpwuid } from './bionic/lookups.js';
export { nameToUid, uidToName } from './bionic/names.js';
export {
  type GidDescription,
  type GidKind,
  type UidDescription,
  type UidKind,
  describeGid,
  describeUid,
} from './bionic/describe.js';

export { type SelinuxLevelDescription, describeSelinuxLevel } from './selinux/describe.js';
export { type SelinuxLevelOptions, selinuxLevel } from './selinux/level.js';
export type { LevelFrom } from './selinux/rules.js';
