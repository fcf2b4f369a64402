// Types that several subsystems use. They are in core/ because the subsystems must not import each other.

/** The user types that `createUser` can create. */
export type CreatableUserType = 'secondary' | 'guest' | 'restricted' | 'demo' | 'managed' | 'clone' | 'private';

/** The type of a user. User 0 is `'system'`. `'other'` is a type in a loaded device's files that is not modelled. */
export type UserType = CreatableUserType | 'system' | 'other';

/** The user restrictions that affect identity. A restriction has effect only on the releases that have it. */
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
 * Which packages Android regards as a user's own at boot:
 * - `installed`: the packages that are installed for the user.
 * - `kept`: the installed packages, every system app, and the apps that the user uninstalled with their data kept.
 * - `any`: every package on the device.
 *
 * A boot keeps only the SSAID rows of these packages. The upgrade to API 26 creates a row for each of them.
 */
export type BootScope = 'installed' | 'kept' | 'any';
