// Writes a settings file, as Android's `SettingsState` does.
import { AndroidError } from '../../core/android-error.js';
import { checkId, checkObject, checkOneOf, optional } from '../../core/check.js';
import { PLATFORM_PACKAGE } from '../../core/platform.js';
import { type Device, viewOf } from '../../device/device.js';
import type { Row } from '../../settings/records.js';
import { SYSTEM_USER_ID } from '../../uid/ranges.js';
import { type FileRules, fileRules } from '../rules.js';
import { writeAbx } from '../formats/xml/abx-writer.js';
import type { XmlEncoding } from '../formats/xml/cursor.js';
import type { NewElement } from '../formats/xml/output.js';
import { writeTextXml } from '../formats/xml/text-writer.js';
import { UNDEFINED_VERSION, encodeValue } from './setting-value.js';

/** Which settings file to write. */
export interface FormatSettingsOptions {
  readonly table: 'secure' | 'ssaid';
  /** The user whose file to write. The default is user 0. */
  readonly userId?: number | undefined;
  /** The default is the encoding that the device's release uses: ABX (binary XML) from API 31, and text before that. */
  readonly encoding?: XmlEncoding | undefined;
}

function rowElement({ name, value, packageName }: Row, id: number, version: number, rules: FileRules): NewElement {
  const attributes = { id: String(id), name, ...encodeValue('value', value, version), package: packageName };
  if (value === null || !rules.settingsHaveDefaults) return { name: 'setting', attributes };

  const withDefault = {
    ...attributes,
    ...encodeValue('defaultValue', value, version),
    defaultSysSet: packageName === PLATFORM_PACKAGE,
    ...encodeValue('tag', null, version),
  };
  return { name: 'setting', attributes: withDefault };
}

function checkEncoding(value: unknown, name: string): XmlEncoding {
  return checkOneOf(value, name, ['text', 'abx']);
}

/**
 * Returns a user's `settings_secure.xml` or `settings_ssaid.xml`, to fake a device in a test. An app has an SSAID row
 * only after it has read its ANDROID_ID. To change the file of a real device, use `setSetting` instead, which preserves
 * the content that the model does not store.
 * @throws AndroidError for an unknown user.
 */
export function formatSettings(device: Device, options: FormatSettingsOptions): Uint8Array {
  const { apiLevel, settings } = viewOf(device);
  const rules = fileRules(apiLevel);

  const fields = checkObject(options, 'options', ['table', 'userId', 'encoding']);
  const table = checkOneOf(fields.table, 'table', ['secure', 'ssaid']);
  const userId = optional(fields.userId, 'userId', checkId) ?? SYSTEM_USER_ID;
  const encoding = optional(fields.encoding, 'encoding', checkEncoding) ?? rules.xmlEncoding;

  const rows = settings.get(userId)?.[table];
  if (rows === undefined) throw new AndroidError('UNKNOWN_USER', `there is no user ${userId}`);

  const version = table === 'secure' ? rules.secureSettingsVersion : UNDEFINED_VERSION;
  const children = [...rows.values()].map((row, id) => rowElement(row, id, version, rules));
  const roots: NewElement[] = [{ name: 'settings', attributes: { version }, children }];
  if (rules.settingsHaveSecondRoot) roots.push({ name: 'namespaceHashes', attributes: {} });

  const bytes = encoding === 'abx' ? writeAbx(roots) : writeTextXml(roots);
  return new Uint8Array(bytes);
}
