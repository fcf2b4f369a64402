// Implements `pm create-user` and `pm remove-user`.
import { AndroidError, type AndroidErrorCode, attempt } from '../../core/android-error.js';
import { show } from '../../core/check.js';
import type { CreatableUserType } from '../../core/vocabulary.js';
import { type Device, viewOf } from '../../device/device.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import type { UserInfo } from '../../users/records.js';
import { CREATABLE_USER_TYPES, TYPE_NAME_PREFIX, USER_TYPES, shortNameOfType } from '../../users/user-types.js';
import { type Arguments, type Command, hasLineBreak } from '../command.js';
import { type ShellResult, failed, printed } from '../result.js';
import { shellRules } from '../rules.js';

const TYPE_FLAGS: ReadonlyMap<string, CreatableUserType> = new Map([
  ['--managed', 'managed'],
  ['--guest', 'guest'],
  ['--restricted', 'restricted'],
]);

/** User types that exist on some release, but that a `Device` cannot create. */
const OTHER_TYPES = ['full.SYSTEM', 'system.HEADLESS', 'profile.TEST', 'profile.COMMUNAL', 'profile.SUPERVISING'];

/**
 * The number that Android's `UserManager` uses for each error code. `PRIVATE_PROFILE` and `FEATURE_UNSUPPORTED` are
 * both 9, because API 37 reassigned that number.
 */
const NUMBERS_OF_CODES: Partial<Record<AndroidErrorCode, number>> = {
  USER_OPERATION_ERROR_UNKNOWN: 1,
  USER_OPERATION_ERROR_MAX_USERS: 6,
  USER_OPERATION_ERROR_DISABLED_USER: 8,
  USER_OPERATION_ERROR_PRIVATE_PROFILE: 9,
  USER_OPERATION_ERROR_FEATURE_UNSUPPORTED: 9,
  USER_OPERATION_ERROR_USER_RESTRICTED: 10,
  UNSUPPORTED_USER_TYPE: 1,
};

const NOT_CREATED = "Error: couldn't create User.\n";

/** Returns the user type that the options ask for, or `undefined` if Android does not know the `--user-type`. */
function requestedType(args: Arguments): CreatableUserType | undefined {
  const [option, secondOption] = args.options.filter((each) => each !== '--profileOf');
  if (secondOption !== undefined) args.refuse(`${option} together with ${secondOption}`);
  const name = args.text('--user-type');
  if (name === undefined) return TYPE_FLAGS.get(option ?? '') ?? 'secondary';

  const isOtherType = OTHER_TYPES.some((type) => name === TYPE_NAME_PREFIX + type);
  if (isOtherType || hasLineBreak(name)) args.refuse(`the type ${show(name)}`);
  return CREATABLE_USER_TYPES.find((type) => name === TYPE_NAME_PREFIX + shortNameOfType(type));
}

/**
 * Builds the output of a failed `pm create-user`. The reason is the library's own error message, because Android's
 * wording differs from release to release.
 */
function notCreated({ code, message }: AndroidError, apiLevel: number): ShellResult {
  const { hasUserTypes, explainsUnknownType } = shellRules(apiLevel);
  const number = NUMBERS_OF_CODES[code];
  const isExplained = hasUserTypes && (code !== 'UNSUPPORTED_USER_TYPE' || explainsUnknownType);
  if (number === undefined || !isExplained) return failed(NOT_CREATED);
  return failed(`Error: android.os.ServiceSpecificException: ${message} (code ${number})\n${NOT_CREATED}`);
}

/**
 * Creates the user and returns it. If the device refuses, it returns the `AndroidError` instead. `type` is `undefined`
 * for a user type that Android does not know.
 */
function tryToCreate(device: Device, type: CreatableUserType | undefined, args: Arguments): UserInfo | AndroidError {
  const profileOf = args.id('--profileOf');
  if (type === undefined) {
    const reason = `cannot add a user of the unknown type ${args.text('--user-type')}`;
    return new AndroidError('UNSUPPORTED_USER_TYPE', reason);
  }
  const { hasParent, isProfile } = USER_TYPES[type];
  if (!hasParent && profileOf !== undefined) args.refuse(`--profileOf for a ${type} user`);
  if (isProfile && profileOf === undefined) return viewOf(device).refusalWithoutParent(type);

  const parentId = hasParent ? (profileOf ?? SYSTEM_USER_ID) : undefined;
  return attempt(() => device.createUser({ type, name: args.operand, parentId }));
}

/**
 * Throws a RangeError in the one case where the model's error would differ from Android's: the user type is
 * unsupported, and user 0 also has the restriction `no_add_user`. Android checks the restriction first, but
 * `device.createUser` checks the type first.
 */
function checkIsAndroidsRefusal({ code }: AndroidError, device: Device, args: Arguments): void {
  const { users } = viewOf(device);
  const isRestricted = users().some(
    ({ id, restrictions }) => id === SYSTEM_USER_ID && restrictions.includes('no_add_user'),
  );
  if (code === 'UNSUPPORTED_USER_TYPE' && isRestricted) {
    args.refuse('a type that the release lacks under the restriction no_add_user');
  }
}

function createUser(device: Device, args: Arguments): ShellResult {
  const rules = shellRules(device.apiLevel);
  if (args.has('--user-type') && !rules.hasUserTypes) return failed('Error: unknown option --user-type\n');
  // Android distinguishes an empty name from a missing name, but the model cannot.
  if (args.operand === '') args.refuse('an empty name');

  const result = tryToCreate(device, requestedType(args), args);
  if (result instanceof AndroidError) {
    checkIsAndroidsRefusal(result, device, args);
    return notCreated(result, device.apiLevel);
  }
  return printed(`Success: created user id ${result.id}\n`, rules.exitCodeOfCreatedUser);
}

export const CREATE_USER: Command = {
  name: 'pm create-user',
  usage: '[--profileOf N] [--managed | --guest | --restricted | --user-type T] NAME',
  flags: [...TYPE_FLAGS.keys()],
  valueOptions: ['--profileOf', '--user-type'],
  operands: [1, 1],
  run: createUser,
};

function removeUser(device: Device, args: Arguments): ShellResult {
  const userId = args.asId(args.operand);
  const result = attempt(() => device.removeUser(userId));
  if (result instanceof AndroidError) return failed(`Error: couldn't remove user id ${userId}\n`);
  return printed('Success: removed user\n');
}

export const REMOVE_USER: Command = { name: 'pm remove-user', usage: 'N', operands: [1, 1], run: removeUser };
