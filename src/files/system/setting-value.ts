// Encodes and decodes a setting's value as an XML attribute, as Android's `SettingsState` does.
import { refuseValue, show } from '../../core/check.js';
import type { XmlCursor } from '../formats/xml/cursor.js';
import { MAX_PARTS, tooMany } from '../input/limits.js';

/**
 * From this file version, null is stored by omitting the attribute, and text with special characters is stored in
 * base64. In earlier versions, null is stored as the text `null`.
 */
const NEW_ENCODING_VERSION = 121;
const OLD_NULL = 'null';
/** A value in base64 is stored under an attribute name with this suffix, such as `valueBase64` instead of `value`. */
const BASE64_SUFFIX = 'Base64';
/**
 * Matches a character that needs base64: a control character, half of a surrogate pair (as in an emoji), U+FFFE or
 * U+FFFF.
 */
const NEEDS_BASE64 = /[^\x20-\uD7FF\uE000-\uFFFD]/;

/**
 * The `version` of a new settings file, until Android upgrades the file to a real version. Android never does that for
 * `settings_ssaid.xml`, so its version stays -1.
 */
export const UNDEFINED_VERSION: number = -1;

export function needsBase64(text: string): boolean {
  return NEEDS_BASE64.test(text);
}

/** Android encodes the text as big-endian UTF-16. Node has only little-endian, so the bytes are swapped. */
function encodeBase64(text: string): string {
  return Buffer.from(text, 'utf16le').swap16().toString('base64');
}

/** Decodes base64 of big-endian UTF-16, with or without padding. Returns `undefined` if the input is not valid. */
function decodeBase64(base64: string): string | undefined {
  const bytes = Buffer.from(base64, 'base64');
  if (bytes.length % 2 !== 0) return undefined;

  // Node silently skips invalid base64 characters, so validate by encoding the bytes again and comparing the text.
  const paddedLength = Math.ceil(base64.length / 4) * 4;
  if (bytes.toString('base64') !== base64.padEnd(paddedLength, '=')) return undefined;
  return bytes.swap16().toString('utf16le');
}

function readBase64Value(cursor: XmlCursor, attribute: string): string | undefined {
  const stored = cursor.attribute(attribute);
  if (stored === undefined) return undefined;

  const pieces = stored.split(/\s+/, MAX_PARTS + 1);
  if (pieces.length > MAX_PARTS) cursor.fail(tooMany('spaces in base64'));

  const base64 = pieces.join('');
  const value = decodeBase64(base64);
  if (value === undefined) cursor.fail(`expected base64 of UTF-16 in ${attribute}, got ${show(base64)}`);
  return value;
}

export function readValue(cursor: XmlCursor, attribute: string, version: number): string | undefined {
  const plain = cursor.attribute(attribute);
  if (plain === undefined) return readBase64Value(cursor, attribute + BASE64_SUFFIX);
  if (plain === OLD_NULL && version < NEW_ENCODING_VERSION) return undefined;
  return plain;
}

/**
 * Returns the name under which the current row stores `attribute`, such as `value` or `valueBase64`. If the row has
 * neither form, this returns the plain name.
 */
export function storedName(cursor: XmlCursor, attribute: string): string {
  const base64Name = attribute + BASE64_SUFFIX;
  const isBase64 = cursor.attribute(attribute) === undefined && cursor.attribute(base64Name) !== undefined;
  return isBase64 ? base64Name : attribute;
}

/**
 * Returns the XML attribute that stores `value`, as an object such as `{ value: 'abc' }`. From file version 121, a null
 * value has no attribute, so the object is empty.
 */
export function encodeValue(attribute: string, value: string | null, version: number): Record<string, string> {
  if (version < NEW_ENCODING_VERSION) {
    if (value === OLD_NULL) {
      refuseValue('value', `text that a version ${version} file does not read as no value`, value);
    }
    return { [attribute]: value ?? OLD_NULL };
  }

  if (value === null) return {};
  if (needsBase64(value)) return { [attribute + BASE64_SUFFIX]: encodeBase64(value) };
  return { [attribute]: value };
}
