import { asBuffer } from '../../core/bytes.js';
import { checkObject, checkString, optional, refuseValue } from '../../core/check.js';
import { USER_KEY } from '../../settings/records.js';
import { isUserKey } from '../../settings/ssaid.js';
import type { Input } from '../input/input.js';
import { tooMany } from '../input/limits.js';
import { editAbx } from '../formats/xml/abx-writer.js';
import type { XmlCursor } from '../formats/xml/cursor.js';
import type { AttributeEdit, NewElement, XmlEdits } from '../formats/xml/output.js';
import { editTextXml } from '../formats/xml/text-writer.js';
import { UNDEFINED_VERSION, encodeValue, needsBase64, storedName } from './setting-value.js';
import { type Setting, type SettingsFile, readSettings } from './settings-xml.js';

/**
 * The limit on rows that share the name being set. `setSetting` throws if a file has more.
 * Android itself writes each name once. If a file does repeat a name, Android uses the last row, so `setSetting` edits
 * all of them.
 */
const MAX_REPEATS = 1000;
/** A row id as Android writes it, which is a Java long in decimal, such as `42`. */
const ROW_ID = /^\d{1,19}$/;
/**
 * The keys of a parsed `Setting` that `setSetting` accepts but ignores, so that a row from `parseSettings` can be
 * passed to `setSetting` unchanged.
 */
const UNUSED_KEYS = ['id', 'defaultValue', 'defaultSysSet', 'tag', 'preserveInRestore'];

/** The row that `setSetting` changes or adds. */
export interface SettingChange {
  readonly name: string;
  readonly value: string;
  /**
   * The package that the row belongs to. It is required for a new row. If omitted, an existing row keeps its package.
   */
  readonly packageName?: string | undefined;
}

/**
 * Validates a row's name or package name. Android drops the row if either has a character that would need base64, such
 * as a control character or an emoji.
 */
function checkLabel(value: unknown, name: string): string {
  const text = checkString(value, name);
  if (text === '' || needsBase64(text)) refuseValue(name, 'text with no control character or emoji', text);
  return text;
}

function checkChange(change: unknown): SettingChange {
  const { name, value, packageName } = checkObject(change, 'setting', ['name', 'value', 'packageName', ...UNUSED_KEYS]);
  return {
    name: checkLabel(name, 'name'),
    value: checkString(value, 'value'),
    packageName: optional(packageName, 'packageName', checkLabel),
  };
}

/**
 * Throws if the change would put an invalid `userkey` in an SSAID table. If Android cannot decode the key, no app of
 * that user can get a new ANDROID_ID.
 */
function checkUserKey({ version, settings }: SettingsFile, { name, value }: SettingChange): void {
  if (name !== USER_KEY || isUserKey(value)) return;
  const hasKey = settings.some((row) => row.name === USER_KEY && isUserKey(row.value ?? ''));
  const isSsaidTable = version === UNDEFINED_VERSION || hasKey;
  if (!isSsaidTable) return;
  // The value may be a secret key with a typo in it, so the message does not quote the value.
  throw new RangeError(
    `value: expected a ${USER_KEY} of 32 or 64 hex digits and nothing else, got ${value.length} characters that are not one; with it, apps could not get their ANDROID_ID`,
  );
}

/** Returns the attributes that must be set to the new value. `defaultValue` is included if it equals the old value. */
function staleAttributes(row: Setting, newValue: string): string[] {
  if (row.value === newValue) return [];
  const defaultMirrorsValue = row.defaultValue !== undefined && row.defaultValue === row.value;
  return defaultMirrorsValue ? ['value', 'defaultValue'] : ['value'];
}

/** Returns the attribute edits for the row at the cursor. The list is empty if the row already matches `change`. */
function editsOf(row: Setting, cursor: XmlCursor, version: number, change: SettingChange): AttributeEdit[] {
  const edits: AttributeEdit[] = [];
  for (const attribute of staleAttributes(row, change.value)) {
    // The attribute's name can change too, for example from `value` to `valueBase64` if the new value needs base64.
    const encoded = encodeValue(attribute, change.value, version);
    const replaces = storedName(cursor, attribute);
    for (const [name, value] of Object.entries(encoded)) edits.push({ replaces, name, value });
  }

  const { packageName } = change;
  if (packageName !== undefined && packageName !== row.packageName) {
    edits.push({ replaces: 'package', name: 'package', value: packageName });
  }
  return edits;
}

/** Returns the id for a new row, which is one more than the highest row id in the file. */
function nextRowId(settings: readonly Setting[]): bigint {
  let next = 0n;
  for (const { id } of settings) {
    if (id === undefined || !ROW_ID.test(id)) continue;
    const taken = BigInt(id);
    if (taken >= next) next = taken + 1n;
  }
  return next;
}

function newRow({ version, settings }: SettingsFile, { name, value, packageName }: SettingChange): NewElement {
  const id = String(nextRowId(settings));
  const owner = checkLabel(packageName, 'packageName of a new row');
  return { name: 'setting', attributes: { id, name, ...encodeValue('value', value, version), package: owner } };
}

function copyAsBytes(input: Input): Uint8Array {
  return typeof input === 'string' ? new TextEncoder().encode(input) : new Uint8Array(input);
}

function applyEdits(source: XmlCursor['source'], edits: XmlEdits): Uint8Array {
  const bytes = typeof source === 'string' ? editTextXml(source, edits) : editAbx(asBuffer(source), edits);
  return new Uint8Array(bytes);
}

/**
 * Returns a copy of a settings file with one row changed or added. The file keeps its encoding (text or ABX), and all
 * other rows, attribute types and unknown parts are preserved. If the row's default value equals its old value, the
 * default is changed too. A new row gets an unused id.
 *
 * If nothing needs to change, the result has the same bytes as the input. Otherwise a text file is returned as UTF-8
 * and without any shell prompt around it, so that a phone can read it.
 * @throws FormatError for a damaged file.
 * @throws RangeError if the file cannot store the row as given, such as a name with a control character. Also if the
 * `userkey` of `settings_ssaid.xml` would not be 32 or 64 hex digits.
 */
export function setSetting(input: Input, setting: SettingChange): Uint8Array {
  const change = checkChange(setting);

  const editsByOffset = new Map<number, AttributeEdit[]>();
  const file = readSettings(input, (row, cursor, version) => {
    if (row.name !== change.name) return;
    if (editsByOffset.size === MAX_REPEATS) cursor.fail(tooMany('rows of that name', MAX_REPEATS));
    editsByOffset.set(cursor.offset, editsOf(row, cursor, version, change));
  });

  checkUserKey(file, change);

  const hasRow = editsByOffset.size > 0;
  const needsEdit = [...editsByOffset.values()].some((edits) => edits.length > 0);
  if (hasRow && !needsEdit) return copyAsBytes(input);

  const newRows = new Map<number, NewElement>();
  if (!hasRow) newRows.set(file.endOffset, newRow(file, change));
  return applyEdits(file.source, { attributes: editsByOffset, children: newRows });
}
