import { INT32_MAX, INT32_MIN } from '../core/check.js';

/** The mask with which Java code drops the sign of an int. */
export const ALL_BUT_SIGN_BIT = 0x7fffffff;

/** A digit of any script, such as `7` or `٧`. */
const DECIMAL_DIGIT = /\p{Nd}/u;

function isDigit(codeUnit: number): boolean {
  return DECIMAL_DIGIT.test(String.fromCharCode(codeUnit));
}

/**
 * Returns the value of a decimal digit of any script. Unicode stores each script's digits consecutively from zero, so
 * the value is the distance from the first digit of that run.
 */
function digitValue(codeUnit: number): number | undefined {
  if (!isDigit(codeUnit)) return undefined;
  let zero = codeUnit;
  while (isDigit(zero - 1)) zero--;
  return codeUnit - zero;
}

/**
 * Models Java's `Integer.parseInt`, which accepts a sign, leading zeros and the digits of any script, but no spaces.
 */
export function parseJavaInt(text: string): number | undefined {
  const isNegative = text.startsWith('-');
  const digits = isNegative || text.startsWith('+') ? text.slice(1) : text;
  if (digits === '') return undefined;

  let value = 0;
  for (let index = 0; index < digits.length; index++) {
    const digit = digitValue(digits.charCodeAt(index));
    if (digit === undefined) return undefined;
    value = isNegative ? value * 10 - digit : value * 10 + digit;
  }
  return value >= INT32_MIN && value <= INT32_MAX ? value : undefined;
}

/** Models Java's `String.hashCode`, which determines the order of the entries in Android's hash tables. */
export function javaHashCode(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (hash * 31 + text.charCodeAt(index)) | 0;
  return hash;
}
