// Models how SettingsState stores a string in an attribute.
import { refuseValue, show } from '../../core/check.js';
import type { XmlCursor } from '../formats/xml/cursor.js';
import { MAX_PARTS, tooMany } from '../input/limits.js';

/** From this version null is an absent attribute, and awkward text goes in base64. Before it, null is the text `null`. */
const NEW_ENCODING_VERSION = 121;
const OLD_NULL = 'null';
const BASE64 = 'Base64';

/** What a file's version is until an upgrade sets it. For `settings_ssaid.xml` none ever does. */
export const UNDEFINED_VERSION: number = -1;

export function needsBase64(text: string): boolean {
  return /[^\x20-\uD7FF\uE000-\uFFFD]/.test(text);
}

export function readValue(cursor: XmlCursor, attribute: string, version: number): string | undefined {
  const plain = cursor.attribute(attribute);
  if (plain !== undefined) return plain === OLD_NULL && version < NEW_ENCODING_VERSION ? undefined : plain;
  const pieces = cursor.attribute(attribute + BASE64)?.split(/\s+/, MAX_PARTS + 1);
  if (pieces === undefined) return undefined;
  if (pieces.length > MAX_PARTS) cursor.fail(tooMany('spaces in base64'));
  const base64 = pieces.join('');
  const bytes = Buffer.from(base64, 'base64');
  if (bytes.length % 2 !== 0 || bytes.toString('base64') !== base64.padEnd(Math.ceil(base64.length / 4) * 4, '=')) {
    cursor.fail(`expected base64 of UTF-16 in ${attribute}${BASE64}, got ${show(base64)}`);
  }
  return bytes.swap16().toString('utf16le');
}

/** The name under which the current row stores the attribute, or would if it is absent. */
export function storedName(cursor: XmlCursor, attribute: string): string {
  const isBase64 = cursor.attribute(attribute) === undefined && cursor.attribute(attribute + BASE64) !== undefined;
  return isBase64 ? attribute + BASE64 : attribute;
}

/** The attribute that stores the value, or none. */
export function encodeValue(attribute: string, value: string | null, version: number): Record<string, string> {
  if (version < NEW_ENCODING_VERSION) {
    if (value === OLD_NULL)
      refuseValue('value', `text that a version ${version} file does not read as no value`, value);
    return { [attribute]: value ?? OLD_NULL };
  }
  if (value === null) return {};
  if (!needsBase64(value)) return { [attribute]: value };
  return { [attribute + BASE64]: Buffer.from(value, 'utf16le').swap16().toString('base64') };
}
