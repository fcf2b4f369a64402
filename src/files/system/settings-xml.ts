import type { Input } from '../input/input.js';
import type { XmlCursor, XmlEncoding } from '../formats/xml/cursor.js';
import { readRoot } from '../formats/xml/document.js';
import { UNDEFINED_VERSION, readValue } from './setting-value.js';

/** A row of a settings file. A field is `undefined` where Android has null. */
export interface Setting {
  /** A counter for each file, in decimal. */
  readonly id: string | undefined;
  /** In `settings_ssaid.xml`, a uid in decimal or `userkey`. */
  readonly name: string;
  /** As written, but for base64, which is decoded. */
  readonly value: string | undefined;
  /** The package that set it, or empty if the row does not say. */
  readonly packageName: string;
  readonly defaultValue: string | undefined;
  readonly defaultSysSet: boolean;
  readonly tag: string | undefined;
  readonly preserveInRestore: boolean;
}

/** A settings file. */
export interface SettingsFile {
  readonly encoding: XmlEncoding;
  /** -1 for `settings_ssaid.xml`. */
  readonly version: number;
  /** In the order of the file. */
  readonly settings: readonly Setting[];
}

export interface SettingsDocument extends SettingsFile {
  readonly source: XmlCursor['source'];
  /** Where the root's end tag is. */
  readonly endOffset: number;
}

function readSetting(cursor: XmlCursor, version: number): Setting {
  return {
    id: cursor.attribute('id'),
    name: cursor.attribute('name') ?? cursor.failMissing('name'),
    value: readValue(cursor, 'value', version),
    packageName: cursor.attribute('package') ?? '',
    defaultValue: readValue(cursor, 'defaultValue', version),
    defaultSysSet: cursor.boolean('defaultSysSet') ?? false,
    tag: readValue(cursor, 'tag', version),
    preserveInRestore: cursor.boolean('preserve_in_restore') ?? false,
  };
}

/** `visit` sees each row while the cursor is on it. */
export function readSettings(
  input: Input,
  visit?: (row: Setting, cursor: XmlCursor, version: number) => void,
): SettingsDocument {
  return readRoot(input, 'settings', (cursor) => {
    const { depth } = cursor;
    const version = cursor.integer('version') ?? UNDEFINED_VERSION;
    const settings: Setting[] = [];
    // Android takes a row at any depth.
    while (cursor.nextInside(depth)) {
      if (cursor.name !== 'setting') continue;
      const row = readSetting(cursor, version);
      settings.push(row);
      visit?.(row, cursor, version);
    }
    return { encoding: cursor.encoding, version, settings, source: cursor.source, endOffset: cursor.offset };
  });
}

/**
 * Reads `settings_secure.xml`, `settings_ssaid.xml` or any other of the settings files, text or binary. Values in base64
 * are decoded. Where the file's `version` is below 121, as in `settings_ssaid.xml`, the text `null` means no value.
 * @throws FormatError
 */
export function parseSettings(input: Input): SettingsFile {
  const { encoding, version, settings } = readSettings(input);
  return { encoding, version, settings };
}
