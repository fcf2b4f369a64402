// Models how SettingsState stores a string in an attribute.
import { refuseValue, show } from '../../core/check.js';
import type { XmlCursor } from '../formats/xml/cursor.js';
import { MAX_PARTS, tooMany } from '../input/limits.js';

/** From this version null is an absent attribute, and awkward text goes in base64. Before it, null is the text `null`. */
const NEW_ENCODING_VERSION = 121;
const OLD_NULL = 'null';
/** A value in base64 has an attribute of its own, such as `valueBase64` for `value`. */
const BASE64_SUFFIX = 'Base64';
/** A control character, half of a surrogate pair (as in an emoji), U+FFFE or U+FFFF. */
const AWKWARD_CHARACTER = /[^\x20-\uD7FF\uE000-\uFFFD]/;

/** What a file's version is until an upgrade sets it. For `settings_ssaid.xml` none ever does. */
export const UNDEFINED_VERSION: number = -1;

export function needsBase64(text: string): boolean {
  return AWKWARD_CHARACTER.test(text);
}

/** Android encodes the text as big-endian UTF-16. Node has only little-endian, so the bytes are swapped. */
function encodeBase64(text: string): string {
  return Buffer.from(text, 'utf16le').swap16().toString('base64');
}

/** `undefined` if it is not base64 of big-endian UTF-16. The padding may be left out. */
function decodeBase64(base64: string): string | undefined {
  const bytes = Buffer.from(base64, 'base64');
  if (bytes.length % 2 !== 0) return undefined;

  // Node passes over what is not base64, so the check is that the bytes encode to the same text again.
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

/** The name under which the current row stores the attribute, or would if it is absent. */
export function storedName(cursor: XmlCursor, attribute: string): string {
  const base64Name = attribute + BASE64_SUFFIX;
  const isBase64 = cursor.attribute(attribute) === undefined && cursor.attribute(base64Name) !== undefined;
  return isBase64 ? base64Name : attribute;
}

/** The attribute that stores the value, or none. */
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
