// The constants of Android's binary XML (ABX). Each record starts with one byte, which has a `TYPE` in its high four
// bits and a `TOKEN` in its low four bits.

/** The first bytes of every ABX file: `ABX` and a zero byte. */
export const MAGIC: readonly number[] = [0x41, 0x42, 0x58, 0x00];

export const TOKEN = {
  START_DOCUMENT: 0,
  END_DOCUMENT: 1,
  START_TAG: 2,
  END_TAG: 3,
  TEXT: 4,
  CDATA: 5,
  ENTITY_REF: 6,
  WHITESPACE: 7,
  PROCESSING_INSTRUCTION: 8,
  COMMENT: 9,
  DOCTYPE: 10,
  ATTRIBUTE: 15,
} as const;

export const TYPE = {
  NULL: 1,
  STRING: 2,
  POOLED: 3,
  BYTES_HEX: 4,
  BYTES_BASE64: 5,
  INT: 6,
  INT_HEX: 7,
  LONG: 8,
  LONG_HEX: 9,
  FLOAT: 10,
  DOUBLE: 11,
  TRUE: 12,
  FALSE: 13,
} as const;

export const MAX_STRING_BYTES = 0xffff;
export const MAX_POOL_SIZE = 0xffff;
/** The string pool index which means that a new string follows, instead of a reference to an earlier one. */
export const NEW_POOL_ENTRY = 0xffff;

export function recordByte(token: number, type: number): number {
  return (type << 4) | token;
}

export function tokenOf(record: number): number {
  return record & 0xf;
}

export function typeOf(record: number): number {
  return record >> 4;
}
