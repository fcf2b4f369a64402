export { AndroidError, type AndroidErrorCode } from './core/android-error.js';
export type { ReleaseOptions } from './core/api-level.js';
export type { Certificate } from './core/certificate.js';

/** Uid arithmetic under the names of `android.os.UserHandle`, on Java's 32-bit ints. */
export * as UserHandle from './uid/user-handle.js';
/** The uid constants and range tests of `android.os.Process`. */
export * as Process from './uid/process.js';

export { type Group, type Passwd, getgrgid, getgrnam, getpwnam, getpwuid } from './bionic/lookups.js';
export { nameToUid, uidToName } from './bionic/names.js';
export { type GidDescription, type GidKind, type UidDescription, type UidKind, describeGid, describeUid } from './bionic/describe.js';
