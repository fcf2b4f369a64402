// `pm create-user` and `pm remove-user`.
import { AndroidError, type AndroidErrorCode } from '../../core/android-error.js';
import { show } from '../../core/check.js';
import type { CreatableUserType } from '../../core/vocabulary.js';
import { type Device, viewOf } from '../../device/device.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { CREATABLE_USER_TYPES, TYPE_NAME_PREFIX, USER_TYPES, shortNameOfType } from '../../users/user-types.js';
import { type Arguments, type Command, hasLineBreak } from '../command.js';
import { attempt } from '../refusal.js';
import { type ShellResult, failed, printed } from '../result.js';
import { shellRules } from '../rules.js';

const TYPE_FLAGS: ReadonlyMap<string, CreatableUserType> = new Map([
  ['--managed', 'managed'],
  ['--guest', 'guest'],
  ['--restricted', 'restricted'],
]);

/** Types that some release has, and that a `Device` cannot create. */
const OTHER_TYPES = ['full.SYSTEM', 'system.HEADLESS', 'profile.TEST', 'profile.COMMUNAL', 'profile.SUPERVISING'];

/** The values of the constants in UserManager. API 37 has given 9 to another one. */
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

/** The type that the options ask for, or `undefined` for a name that Android does not know. */
function requestedType(args: Arguments): CreatableUserType | undefined {
  const [option, secondOption] = args.options.filter((each) => each !== '--profileOf');
  if (secondOption !== undefined) args.refuse(`${option} together with ${secondOption}`);
  const name = args.text('--user-type');
  if (name === undefined) return TYPE_FLAGS.get(option ?? '') ?? 'secondary';

  const isOtherType = OTHER_TYPES.some((type) => name === TYPE_NAME_PREFIX + type);
  if (isOtherType || hasLineBreak(name)) args.refuse(`the type ${show(name)}`);
  return CREATABLE_USER_TYPES.find((type) => name === TYPE_NAME_PREFIX + shortNameOfType(type));
}

/** Android's own wording of the reason changes from release to release, so the refusal's message stands in for it. */
function notCreated({ code, message }: AndroidError, device: Device, args: Arguments): ShellResult {
  // Android checks this restriction before it looks up the type, and `createUser` checks the two in the other order.
  const caller = viewOf(device)
    .users()
    .find(({ id }) => id === SYSTEM_USER_ID);
  const isRestricted = caller?.restrictions.includes('no_add_user') === true;
  if (code === 'UNSUPPORTED_USER_TYPE' && isRestricted) {
    args.refuse('a type that the release lacks, together with the restriction no_add_user,');
  }
  const { hasUserTypes, explainsUnknownType } = shellRules(device.apiLevel);
  const number = NUMBERS_OF_CODES[code];
  const isExplained = hasUserTypes && (code !== 'UNSUPPORTED_USER_TYPE' || explainsUnknownType);
  if (number === undefined || !isExplained) return failed(NOT_CREATED);
  return failed(`Error: android.os.ServiceSpecificException: ${message} (code ${number})\n${NOT_CREATED}`);
}

function createUser(device: Device, args: Arguments): ShellResult {
  const rules = shellRules(device.apiLevel);
  const name = args.operand;
  const profileOf = args.id('--profileOf');
  const type = requestedType(args);
  // Android tells an empty name from none, and the model does not.
  if (name === '') args.refuse('an empty name');
  if (args.has('--user-type') && !rules.hasUserTypes) return failed('Error: unknown option --user-type\n');

  if (type === undefined) {
    const reason = `cannot add a user of the unknown type ${args.text('--user-type')}`;
    return notCreated(new AndroidError('UNSUPPORTED_USER_TYPE', reason), device, args);
  }
  const { hasParent, isProfile } = USER_TYPES[type];
  if (!hasParent && profileOf !== undefined) args.refuse(`--profileOf for a ${type} user`);
  if (isProfile && profileOf === undefined) return notCreated(viewOf(device).refusalWithoutParent(type), device, args);

  const parentId = hasParent ? (profileOf ?? SYSTEM_USER_ID) : undefined;
  const user = attempt(() => device.createUser({ type, name, parentId }));
  if (user instanceof AndroidError) return notCreated(user, device, args);
  return printed(`Success: created user id ${user.id}\n`, rules.exitCodeOfCreatedUser);
}

export const CREATE_USER: Command = {
  name: 'pm create-user',
  usage: '[--profileOf N] [--managed | --guest | --restricted | --user-type T] NAME',
  flags: [...TYPE_FLAGS.keys()],
  valued: ['--profileOf', '--user-type'],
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
