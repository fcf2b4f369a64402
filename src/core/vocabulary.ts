// The words in which the subsystems speak to each other. They do not import each other, so these stand below them.

/** The types that `createUser` makes. */
export type CreatableUserType = 'secondary' | 'guest' | 'restricted' | 'demo' | 'managed' | 'clone' | 'private';

/** User 0 is `'system'`. `'other'` is a type from a loaded device's files that is not modelled. */
export type UserType = CreatableUserType | 'system' | 'other';

/** The user restrictions that bear on identity. One that the release lacks is dropped when it is set. */
export type UserRestriction =
  | 'no_add_user'
  | 'no_add_managed_profile'
  | 'no_add_clone_profile'
  | 'no_add_private_profile'
  | 'no_remove_user'
  | 'no_remove_managed_profile'
  | 'no_install_apps'
  | 'no_uninstall_apps';

/**
 * Which packages a boot takes to be a user's. It deletes the SSAID rows of all others, and the upgrade to API 26 makes theirs.
 * - `installed`: those that the user has.
 * - `kept`: also every system app, and the apps whose data the user kept.
 * - `any`: every package on the device.
 */
export type BootScope = 'installed' | 'kept' | 'any';
