import { rulesByApiLevel } from '../core/api-level.js';

/** Android's services have shell commands from this level on. */
export const FIRST_SHELL_API_LEVEL = 24;

/** Each fact names the method that decides it, which is PackageManagerShellCommand's unless it says otherwise. */
export interface ShellRules {
  /** Whether `pm` is a program of its own, and not a name for `cmd package`. Pm.run */
  readonly hasPmProgram: boolean;
  /** Whether `cmd` exits with the code of the service's command, and not always with 0. The program's cmd.cpp */
  readonly passesOnExitCode: boolean;
  /** The commands of `pm` that `cmd package` does not know. onCommand */
  readonly unknownToService: readonly string[];
  /** Whether the report of an exception names the command. BasicShellCommandHandler.exec */
  readonly namesCommandInException: boolean;

  /** The options of `pm list packages` that the release does not have yet. runListPackages */
  readonly unknownListOptions: readonly string[];
  /** Whether a list without `--user` is of all users, and not of user 0. The same method */
  readonly listsAllUsers: boolean;
  /** Whether `pm path` without `--user` is about the current user, and not user 0. runPath */
  readonly pathIsOfCurrentUser: boolean;

  /** Whether uninstalling an unknown package for all users throws. PackageInstallerService.uninstall */
  readonly throwsForUnknownPackage: boolean;
  /** Whether `pm uninstall --user` first checks that the user exists. runUninstall */
  readonly uninstallChecksUser: boolean;
  /** Whether only root may take a system app from one user. The same method */
  readonly onlyRootDeletesSystemApps: boolean;
  /** Whether an uninstall for all users is made in the name of an admin, and not of user 0. The same method */
  readonly uninstallsAsAdmin: boolean;
  /** Whether `pm install-existing` without `--user` is for the current user, and not user 0. runInstallExisting */
  readonly installsForCurrentUser: boolean;
  /** Whether it first checks that the user exists. The same method */
  readonly installExistingChecksUser: boolean;

  /** Whether `pm create-user` has `--user-type`, and says why it refuses. runCreateUser */
  readonly hasUserTypes: boolean;
  /** Whether it says why for an unknown type too. UserManagerService.createUserInternalUncheckedNoTracing */
  readonly explainsUnknownType: boolean;
  /** The exit code of a `pm create-user` that has succeeded, which was 1 by mistake. Pm.runCreateUser */
  readonly exitCodeOfCreatedUser: number;
  /** What `pm get-max-users` calls the users that it counts. runGetMaxUsers */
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
