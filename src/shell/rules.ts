import { rulesByApiLevel } from '../core/api-level.js';

/** The first API level on which Android's system services have shell commands. */
export const FIRST_SHELL_API_LEVEL = 24;

/** How shell commands differ between releases. Each field names the Android code that decides it. */
export interface ShellRules {
  /** Whether `pm` is a separate program, rather than an alias of `cmd package`. See `Pm.run`. */
  readonly hasPmProgram: boolean;
  /** Whether `cmd` exits with the exit code of the service's command, rather than always with 0. See `cmd.cpp`. */
  readonly passesOnExitCode: boolean;
  /** The `pm` commands that `cmd package` does not support. See `PackageManagerShellCommand.onCommand`. */
  readonly unknownToService: readonly string[];
  /** Whether the output for an exception includes the command's name. See `BasicShellCommandHandler.exec`. */
  readonly namesCommandInException: boolean;

  /**
   * The options of `pm list packages` that the release does not have yet.
   * See `PackageManagerShellCommand.runListPackages`.
   */
  readonly unknownListOptions: readonly string[];
  /**
   * Whether `pm list packages` without `--user` covers all users, rather than only user 0.
   * See `PackageManagerShellCommand.runListPackages`.
   */
  readonly listsAllUsers: boolean;
  /**
   * Whether `pm path` without `--user` applies to the current user, rather than user 0.
   * See `PackageManagerShellCommand.runPath`.
   */
  readonly pathIsOfCurrentUser: boolean;

  /** Whether uninstalling an unknown package for all users throws. See `PackageInstallerService.uninstall`. */
  readonly throwsForUnknownPackage: boolean;
  /** Whether `pm uninstall --user` first checks that the user exists. See `PackageManagerShellCommand.runUninstall`. */
  readonly uninstallChecksUser: boolean;
  /** Whether only root may uninstall a system app for a single user. See `PackageManagerShellCommand.runUninstall`. */
  readonly onlyRootDeletesSystemApps: boolean;
  /**
   * Whether `pm uninstall` without `--user` runs as an admin user, rather than as user 0.
   * See `PackageManagerShellCommand.runUninstall`.
   */
  readonly uninstallsAsAdmin: boolean;
  /**
   * Whether `pm install-existing` without `--user` installs for the current user, rather than user 0.
   * See `PackageManagerShellCommand.runInstallExisting`.
   */
  readonly installsForCurrentUser: boolean;
  /**
   * Whether `pm install-existing` first checks that the user exists.
   * See `PackageManagerShellCommand.runInstallExisting`.
   */
  readonly installExistingChecksUser: boolean;

  /**
   * Whether `pm create-user` has the option `--user-type`, and prints the reason when it fails.
   * See `PackageManagerShellCommand.runCreateUser`.
   */
  readonly hasUserTypes: boolean;
  /**
   * Whether `pm create-user` also prints the reason when it fails because the user type is unknown.
   * See `UserManagerService.createUserInternalUncheckedNoTracing`.
   */
  readonly explainsUnknownType: boolean;
  /**
   * The exit code of a successful `pm create-user`. Before API 27 it is 1, because of a bug. See `Pm.runCreateUser`.
   */
  readonly exitCodeOfCreatedUser: number;
  /**
   * The noun in the output of `pm get-max-users`, as in "Maximum supported users: 4".
   * See `PackageManagerShellCommand.runGetMaxUsers`.
   */
  readonly countedUsers: string;
}

function unknownToService(apiLevel: number): string[] {
  if (apiLevel >= 28) return [];
  const ofPmProgram = ['path', 'create-user', 'remove-user', 'get-max-users', 'list users'];
  return apiLevel >= 26 ? ofPmProgram : [...ofPmProgram, 'install-existing'];
}

export const shellRules: (apiLevel: number) => ShellRules = rulesByApiLevel((apiLevel) => ({
  hasPmProgram: apiLevel < 28,
  passesOnExitCode: apiLevel >= 26,
  unknownToService: unknownToService(apiLevel),
  namesCommandInException: apiLevel >= 30,

  unknownListOptions: apiLevel >= 26 ? [] : ['-U', '--uid', '--show-versioncode'],
  listsAllUsers: apiLevel >= 33,
  pathIsOfCurrentUser: apiLevel >= 37,

  throwsForUnknownPackage: apiLevel >= 26 && apiLevel < 29,
  uninstallChecksUser: apiLevel >= 35,
  onlyRootDeletesSystemApps: apiLevel >= 37,
  uninstallsAsAdmin: apiLevel >= 37,
  installsForCurrentUser: apiLevel >= 30,
  installExistingChecksUser: apiLevel >= 37,

  hasUserTypes: apiLevel >= 30,
  explainsUnknownType: apiLevel >= 34,
  exitCodeOfCreatedUser: apiLevel >= 27 ? 0 : 1,
  countedUsers: apiLevel >= 37 ? 'switchable users' : 'users',
}));
