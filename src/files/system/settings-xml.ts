import type { Input } from '../input/input.js';
import type { XmlCursor, XmlEncoding } from '../formats/xml/cursor.js';
import { readRoot } from '../formats/xml/document.js';
import { UNDEFINED_VERSION, readValue } from './setting-value.js';

/** A row of a settings file. A field is `undefined` where Android has null. */
export interface Setting {
  /** The row's id, in decimal. Android takes it from a counter that is separate for each file. */
  readonly id: string | undefined;
  /** The name of the setting. In `settings_ssaid.xml`, it is a uid in decimal or `userkey`. */
  readonly name: string;
  /** The value as the file has it, except that a value stored in base64 is decoded. */
  readonly value: string | undefined;
  /** The package that wrote the setting. It is empty if the row names no package. */
  readonly packageName: string;
  readonly defaultValue: string | undefined;
  readonly defaultSysSet: boolean;
  readonly tag: string | undefined;
  readonly preserveInRestore: boolean;
}

/** A settings file. */
export interface SettingsFile {
  readonly encoding: XmlEncoding;
  /** The `version` attribute of `<settings>`. It is -1 for `settings_ssaid.xml`. */
  readonly version: number;
  /** The rows, in the order in which the file has them. */
  readonly settings: readonly Setting[];
}

export interface SettingsDocument extends SettingsFile {
  readonly source: XmlCursor['source'];
  /** The offset in `source` of the end tag `</settings>`. */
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

/** Parses a settings file. The optional `visit` is called for each row while the cursor is still on that row. */
export function readSettings(
  input: Input,
  visit?: (row: Setting, cursor: XmlCursor, version: number) => void,
): SettingsDocument {
  return readRoot(input, 'settings', (cursor) => {
    const { depth } = cursor;
    const version = cursor.integer('version') ?? UNDEFINED_VERSION;
    const settings: Setting[] = [];
    // Android accepts a `<setting>` element at any depth, so all descendants of the root are visited.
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
 * Reads `settings_secure.xml`, `settings_ssaid.xml` or any other settings file, text or binary. Values in base64
 * are decoded. Where the file's `version` is below 121, as in `settings_ssaid.xml`, the text `null` means no value.
 * @throws FormatError
 */
export function parseSettings(input: Input): SettingsFile {
  const { encoding, version, settings } = readSettings(input);
  return { encoding, version, settings };
}
