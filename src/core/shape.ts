// Building blocks for validating a snapshot. Each subsystem uses them to define the checks of its own records.
import { type Check, checkArray, checkInteger, checkObject, checkOneOf, refuseValue } from './check.js';

/** `T` without `readonly` on its fields, for an object that is still being filled in. */
export type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** An object with one check function for each field of `T`. */
export type Shape<T> = { readonly [Key in keyof T]-?: Check<T[Key]> };

/** Builds the check of an object that must have every field of `shape` and no other. The check returns a deep copy. */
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

/** Asserts a consistency rule between the fields of a snapshot. Throws a RangeError that names `field` if it fails. */
export function ensure(holds: boolean, field: string, what: string, got: unknown): asserts holds {
  if (!holds) refuseValue(`snapshot.${field}`, what, got);
}

export function ensureNew<T>(seen: Set<T>, value: T, field: string): void {
  ensure(!seen.has(value), field, 'a value that is not taken already', value);
  seen.add(value);
}
