// Argument checks. A wrong type is a TypeError and a value out of range is a RangeError.

export const INT32_MIN: number = -(2 ** 31);
export const INT32_MAX: number = 2 ** 31 - 1;
export const UINT32_MAX: number = 2 ** 32 - 1;

const MAX_QUOTED_LENGTH = 200;

/** Returns the class name of a built-in object. Unlike `instanceof`, this also works in a test runner's sandbox. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || (ArrayBuffer.isView(value) && tagOf(value) === 'Uint8Array');
}

/** Matches a class name that needs the article "an". U is excluded because of "a Uint16Array" and "a URL". */
const STARTS_WITH_VOWEL = /^[AEIO]/;

function showString(text: string): string {
  if (text.includes('PRIVATE KEY-----')) return 'a private key';
  const shortened = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
  return JSON.stringify(shortened);
}

function showObject(value: object): string {
  const tag = tagOf(value);
  if (tag === 'Uint8Array') return `${(value as Uint8Array).length} bytes`;
  const article = STARTS_WITH_VOWEL.test(tag) ? 'an' : 'a';
  return `${article} ${tag.toLowerCase()}`;
}

/** Formats a value for an error message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return showString(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function' || (typeof value === 'object' && value !== null)) return showObject(value);
  return String(value);
}

/** Builds the message that every argument error uses. */
export function expected(name: string, what: string, got: unknown): string {
  return `${name}: expected ${what}, got ${show(got)}`;
}

export function refuseType(name: string, what: string, got: unknown): never {
  throw new TypeError(expected(name, what, got));
}

export function refuseValue(name: string, what: string, got: unknown): never {
  throw new RangeError(expected(name, what, got));
}

export function checkInteger(value: unknown, name: string, min: number, max: number): number {
  if (typeof value !== 'number') refuseType(name, 'an integer', value);
  if (!Number.isInteger(value) || value < min || value > max) {
    refuseValue(name, `an integer from ${min} to ${max}`, value);
  }
  // Adding zero turns -0 into 0.
  return value + 0;
}

export function checkInt32(value: unknown, name: string): number {
  return checkInteger(value, name, INT32_MIN, INT32_MAX);
}

export function checkUint32(value: unknown, name: string): number {
  return checkInteger(value, name, 0, UINT32_MAX);
}

/**
 * Checks an id from a log, which may be printed signed or unsigned. Returns `undefined` if the id is negative as a Java
 * int, such as -1 or 4294967295, because that means "no id".
 */
export function checkLoggedId(value: unknown, name: string): number | undefined {
  const id = checkInteger(value, name, INT32_MIN, UINT32_MAX);
  return id >= 0 && id <= INT32_MAX ? id : undefined;
}

/** Checks a user id, serial number or pid, which must be a non-negative Java int. */
export function checkId(value: unknown, name: string): number {
  return checkInteger(value, name, 0, INT32_MAX);
}

export function checkMilliseconds(value: unknown): number {
  return checkInteger(value, 'ms', 0, Number.MAX_SAFE_INTEGER);
}

export function checkString(value: unknown, name: string): string {
  if (typeof value !== 'string') refuseType(name, 'a string', value);
  return value;
}

export function checkBoolean(value: unknown, name: string): boolean {
  if (typeof value !== 'boolean') refuseType(name, 'a boolean', value);
  return value;
}

export function checkOneOf<T extends string>(value: unknown, name: string, choices: readonly T[]): T {
  const text = checkString(value, name);
  const choice = choices.find((candidate) => candidate === text);
  if (choice === undefined) refuseValue(name, `one of ${choices.join(', ')}`, value);
  return choice;
}

export type Check<T> = (value: unknown, name: string) => T;

/** Checks each item of an array, including the holes of a sparse array, and returns a copy. */
export function checkArray<T>(value: unknown, name: string, checkItem: Check<T>): T[] {
  if (!Array.isArray(value)) refuseType(name, 'an array', value);
  const items: T[] = [];
  for (let index = 0; index < value.length; index++) items.push(checkItem(value[index], `${name}[${index}]`));
  return items;
}

export type Fields = Readonly<Record<string, unknown>>;

/**
 * Checks that the value is an object and not iterable. If `keys` is given, any other key throws, so that a misspelt
 * option is not silently ignored.
 */
export function checkObject(value: unknown, name: string, keys?: readonly string[]): Fields {
  if (typeof value !== 'object' || value === null || Symbol.iterator in value) {
    refuseType(name, 'an object', value);
  }
  if (keys !== undefined) {
    for (const key of Object.keys(value)) {
      if (!keys.includes(key)) refuseType(name, `only the keys ${keys.join(', ')}`, key);
    }
  }
  return value as Fields;
}

/** Checks an options object, which may be omitted. */
export function checkOptions(value: unknown, keys: readonly string[]): Fields {
  return value === undefined ? {} : checkObject(value, 'options', keys);
}

/** Checks an optional value. Only `undefined` counts as omitted: `null` is passed to `check`, which rejects it. */
export function optional<T>(value: unknown, name: string, check: Check<T>): T | undefined {
  return value === undefined ? undefined : check(value, name);
}

/** Returns the checked `userId` of a `{ userId }` options object, or `undefined` if it is omitted. */
export function userIdOption(options: unknown): number | undefined {
  const { userId } = checkOptions(options, ['userId']);
  return optional(userId, 'userId', checkId);
}
