import type { UserLimitOptions } from '../../users/user-options.js';
import { linesStarting } from '../input/lines.js';

export interface Properties extends UserLimitOptions {
  readonly apiLevel?: number | undefined;
}

/** The system properties that bear on identity, from the `[name]: [value]` lines of `getprop`. */
export function readProperties(text: string): Properties {
  const known = /\[(ro\.build\.version\.sdk|fw\.max_users|ro\.config\.low_ram)\]: \[(\w{1,9})\]/;
  const matches = Array.from(linesStarting(text, known.source), (line) => known.exec(line.text));
  const values = new Map(matches.map((match) => [match?.[1], match?.[2]]));
  const positive = (name: string): number | undefined =>
    /^[1-9]\d*$/.test(values.get(name) ?? '') ? Number(values.get(name)) : undefined;
  return {
    apiLevel: positive('ro.build.version.sdk'),
    maxUsers: positive('fw.max_users'),
    lowRam: ['true', '1'].includes(values.get('ro.config.low_ram') ?? ''),
  };
}
