import { asBuffer } from '../../core/bytes.js';
import { checkObject, checkString, optional, refuseValue } from '../../core/check.js';
import type { Input } from '../input/input.js';
import { tooMany } from '../input/limits.js';
import { editAbx } from '../formats/xml/abx-writer.js';
import type { XmlCursor } from '../formats/xml/cursor.js';
import type { AttributeEdit, NewElement } from '../formats/xml/output.js';
import { editTextXml } from '../formats/xml/text-writer.js';
import { encodeValue, needsBase64, storedName } from './setting-value.js';
import { type Setting, type SettingsFile, readSettings } from './settings-xml.js';

/** Android writes a name once. Each repeat is edited too, since the last one counts. */
const MAX_REPEATS = 1000;

/** The row to set. */
export interface SettingChange {
  readonly name: string;
  readonly value: string;
  /** Needed for a new row. A row that exists keeps its package if this is left out. */
  readonly packageName?: string | undefined;
}

/** Android drops a row whose name or package would need base64. */
function checkLabel(value: unknown, name: string): string {
  const text = checkString(value, name);
  if (text === '' || needsBase64(text)) refuseValue(name, 'text with no control character or emoji', text);
  return text;
}

function checkChange(change: unknown): SettingChange {
  // The other keys of a parsed row are let through, unused, so that a row can go from one file to another.
  const keys = ['name', 'value', 'packageName', 'id', 'defaultValue', 'defaultSysSet', 'tag', 'preserveInRestore'];
  const { name, value, packageName } = checkObject(change, 'setting', keys);
  return {
    name: checkLabel(name, 'name'),
    value: checkString(value, 'value'),
    packageName: optional(packageName, 'packageName', checkLabel),
  };
}

function editsOf(
  row: Setting,
  cursor: XmlCursor,
  version: number,
  { value, packageName }: SettingChange,
): AttributeEdit[] {
  const mirrorsValue = row.defaultValue !== undefined && row.defaultValue === row.value;
  const stale = row.value === value ? [] : mirrorsValue ? ['value', 'defaultValue'] : ['value'];
  const edits = stale.flatMap((attribute) =>
    Object.entries(encodeValue(attribute, value, version)).map(([name, text]) => ({
      replaces: storedName(cursor, attribute),
      name,
      value: text,
    })),
  );
  if (packageName === undefined || packageName === row.packageName) return edits;
  return [...edits, { replaces: 'package', name: 'package', value: packageName }];
}

function newRow({ version, settings }: SettingsFile, { name, value, packageName }: SettingChange): NewElement {
  let id = 0n;
  for (const { id: taken = '' } of settings)
    if (/^\d{1,19}$/.test(taken) && BigInt(taken) >= id) id = BigInt(taken) + 1n;
  const owner = checkLabel(packageName, 'packageName of a new row');
  return {
    name: 'setting',
    attributes: { id: String(id), name, ...encodeValue('value', value, version), package: owner },
  };
}

/**
 * The same settings file with one row set or added. It stays text or ABX, and every other row, attribute type and
 * unknown part stays as it is. A default that mirrored the old value follows it, and a new row gets a fresh id. If
 * nothing changes, the bytes are those of the input; otherwise text comes out as UTF-8, which is all that Android reads.
 * @throws FormatError for a damaged file, and RangeError for a row that would not read back the same.
 */
export function setSetting(input: Input, setting: SettingChange): Uint8Array {
  const change = checkChange(setting);
  const attributes = new Map<number, AttributeEdit[]>();
  const file = readSettings(input, (row, cursor, version) => {
    if (row.name !== change.name) return;
    if (attributes.size === MAX_REPEATS) cursor.fail(tooMany('rows of that name', MAX_REPEATS));
    attributes.set(cursor.offset, editsOf(row, cursor, version, change));
  });
  const isNew = attributes.size === 0;
  if (!isNew && [...attributes.values()].every((edits) => edits.length === 0)) {
    return typeof input === 'string' ? new TextEncoder().encode(input) : new Uint8Array(input);
  }
  const edits = { attributes, children: new Map(isNew ? [[file.endOffset, newRow(file, change)]] : []) };
  const { source } = file;
  return new Uint8Array(typeof source === 'string' ? editTextXml(source, edits) : editAbx(asBuffer(source), edits));
}
