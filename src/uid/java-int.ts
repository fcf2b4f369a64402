const DECIMAL_DIGIT = /\p{Nd}/u;

/** Every script lays its digits out in a run that starts at zero. */
function digitValue(codeUnit: number): number {
  let value = -1;
  while (DECIMAL_DIGIT.test(String.fromCharCode(codeUnit - value - 1))) value++;
  return value < 0 ? Number.NaN : value;
}

/** Java's `Integer.parseInt`, which takes a sign, leading zeros and the digits of any script, but no spaces. */
export function parseJavaInt(text: string): number | undefined {
  const digits = text.replace(/^[+-]/, '');
  let magnitude = digits === '' ? Number.NaN : 0;
  for (let index = 0; index < digits.length; index++) magnitude = magnitude * 10 + digitValue(digits.charCodeAt(index));
  const value = text.startsWith('-') ? 0 - magnitude : magnitude;
  return (value | 0) === value ? value : undefined;
}

/** Java's `String.hashCode`, which decides the order of what Android keeps in hash tables. */
export function javaHashCode(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (hash * 31 + text.charCodeAt(index)) | 0;
  return hash;
}
