// Reads the identity-related system properties from the `getprop` section of a bug report.
import type { UserLimitOptions } from '../../users/user-options.js';
import { linesStarting } from '../input/lines.js';

export interface Properties extends UserLimitOptions {
  readonly apiLevel?: number | undefined;
}

/** Matches a line for one of the three properties that are read, such as `[ro.build.version.sdk]: [34]`. */
const KNOWN_PROPERTY = /\[(ro\.build\.version\.sdk|fw\.max_users|ro\.config\.low_ram)\]: \[(\w{1,9})\]/;
const POSITIVE_NUMBER = /^[1-9]\d*$/;

function positiveNumberIn(value: string | undefined): number | undefined {
  return value !== undefined && POSITIVE_NUMBER.test(value) ? Number(value) : undefined;
}

export function readProperties(text: string): Properties {
  const values = new Map<string, string>();
  for (const line of linesStarting(text, KNOWN_PROPERTY.source)) {
    const [, name = '', value = ''] = KNOWN_PROPERTY.exec(line.text) ?? [];
    values.set(name, value);
  }

  const lowRam = values.get('ro.config.low_ram');
  return {
    apiLevel: positiveNumberIn(values.get('ro.build.version.sdk')),
    maxUsers: positiveNumberIn(values.get('fw.max_users')),
    lowRam: lowRam === 'true' || lowRam === '1',
  };
}
