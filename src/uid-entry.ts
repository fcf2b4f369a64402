// The entry point android-identity/uid, which exports from uid/, bionic/ and selinux/. It must run in a browser, so no
// code that it imports may use Node's modules or globals.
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
