export { AndroidError, type AndroidErrorCode } from './core/android-error.js';
export type { Certificate } from './certificates/certificate.js';

export * from './uid-entry.js';

export type { AllocatorOptions } from './core/allocator-options.js';
export { AppIdAllocator } from './packages/app-id-allocator.js';
export type { InstallOptions } from './packages/install.js';
export type { PackageSpec } from './packages/package-spec.js';
export type { PackageInfo, PackageQueries } from './packages/queries.js';
export { CertCapabilities, type PastCertificate, type Signing } from './packages/signing.js';
export type { UninstallOptions } from './packages/uninstall.js';

export type { UserInfo } from './users/records.js';
export type { UserQueries } from './users/queries.js';
export { UserIdAllocator } from './users/user-id-allocator.js';
export type { CreateUserOptions, UserLimitOptions } from './users/user-options.js';
export type { CreatableUserType, UserRestriction, UserType } from './core/vocabulary.js';

export { formatLegacyAndroidId } from './settings/legacy-android-id.js';
export type { SettingsQueries } from './settings/queries.js';
export { computeSsaid } from './settings/ssaid.js';

export type { ProcessInfo, ProcessQueries } from './processes/process-list.js';
export { type ProcessIds, zygoteArgs } from './processes/zygote-args.js';

export { Device, type UserOptions } from './device/device.js';
export type { DataOwnership } from './device/data-ownership.js';
export type { DeviceEvents, PackageEvent, UidEvent, UserEvent } from './device/events.js';
export type { DeviceSnapshot } from './device/snapshot.js';
export type { DeviceOptions } from './device/state.js';
export type { DeviceUidDescription } from './device/system.js';
