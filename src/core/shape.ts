// Building blocks for the checks that each subsystem keeps beside its stored records.
import { type Check, checkArray, checkInteger, checkObject, checkOneOf, refuseValue } from './check.js';

/** The same fields, for an object that is still being filled in. */
export type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** One check for each field. */
export type Shape<T> = { readonly [Key in keyof T]-?: Check<T[Key]> };

/** Every field is required, and no other is allowed. The result is a copy that shares nothing with the input. */
export function record<T>(shape: Shape<T>): Check<T> {
  const keys = Object.keys(shape) as (keyof T & string)[];
  return (value: unknown, name: string): T => {
    const fields = checkObject(value, name, keys);
    const copy: Partial<T> = {};
    for (const key of keys) copy[key] = shape[key](fields[key], `${name}.${key}`);
    return copy as T;
  };
}

export function list<T>(check: Check<T>): Check<T[]> {
  return (value: unknown, name: string): T[] => checkArray(value, name, check);
}

export function nullable<T>(check: Check<T>): Check<T | null> {
  return (value: unknown, name: string): T | null => (value === null ? null : check(value, name));
}

export function integer(min: number, max: number): Check<number> {
  return (value: unknown, name: string): number => checkInteger(value, name, min, max);
}

export function oneOf<T extends string>(choices: readonly T[]): Check<T> {
  return (value: unknown, name: string): T => checkOneOf(value, name, choices);
}

export const counter: Check<number> = integer(0, Number.MAX_SAFE_INTEGER);

/** For a rule that ties fields of a snapshot together. */
export function ensure(holds: boolean, field: string, what: string, got: unknown): asserts holds {
  if (!holds) refuseValue(`snapshot.${field}`, what, got);
}

export function ensureNew<T>(seen: Set<T>, value: T, field: string): void {
  ensure(!seen.has(value), field, 'a value that is not taken already', value);
  seen.add(value);
}
