import type { UserLimitOptions } from '../../users/user-options.js';
import type { Line } from '../input/lines.js';

export interface Properties extends UserLimitOptions {
  readonly apiLevel?: number | undefined;
}

/** The system properties that bear on identity, from the `[name]: [value]` lines of `getprop`. */
export function readProperties(lines: Iterable<Line>): Properties {
  const values = new Map<string | undefined, string | undefined>();
  for (const { text } of lines) {
    const [, name, value] =
      /^\[(ro\.build\.version\.sdk|fw\.max_users|ro\.config\.low_ram)\]: \[(\w{1,9})\]$/.exec(text) ?? [];
    values.set(name, value);
  }
  const positive = (name: string): number | undefined =>
    /^[1-9]\d*$/.test(values.get(name) ?? '') ? Number(values.get(name)) : undefined;
  return {
    apiLevel: positive('ro.build.version.sdk'),
    maxUsers: positive('fw.max_users'),
    lowRam: ['true', '1'].includes(values.get('ro.config.low_ram') ?? ''),
  };
}
