import { types } from 'node:util';

const HEX_DIGITS = /^[0-9a-f]*$/i;

/** Unlike `instanceof`, this also knows arrays from another realm, such as a test runner's sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || types.isUint8Array(value);
}

/** Whether `text` is one or more whole bytes in hex. `Buffer.from` would drop a bad tail without a word. */
export function isHex(text: string): boolean {
  return text.length > 0 && text.length % 2 === 0 && HEX_DIGITS.test(text);
}

/** A view of the same memory. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
