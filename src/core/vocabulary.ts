// Types that several subsystems use. They are in core/ because the subsystems must not import each other.

/** The user types that `createUser` can create. */
export type CreatableUserType = 'secondary' | 'guest' | 'restricted' | 'demo' | 'managed' | 'clone' | 'private';

/** The type of a user. User 0 is `'system'`. `'other'` is a type in a loaded device's files that is not modelled. */
export type UserType = CreatableUserType | 'system' | 'other';

/** The user restrictions that affect identity. Setting a restriction that the release does not have has no effect. */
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
 * Which packages count as a user's packages at boot. A boot deletes the user's SSAID rows of all other packages. The
 * upgrade to API 26 creates a row for each package that counts.
 * - `installed`: the packages that are installed for the user.
 * - `kept`: the installed packages, every system app, and the apps that the user uninstalled with their data kept.
 * - `any`: every package on the device.
 */
export type BootScope = 'installed' | 'kept' | 'any';
