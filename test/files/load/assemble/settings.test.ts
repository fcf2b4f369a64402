import { expect, it } from 'vitest';
import { deviceFromFiles } from '../../../../src/files/index.js';
import { systemFiles } from '../../../support/system-files.js';

it.each([0, 10])(
  'says that no app may have read its id, where user %i has other settings but no SSAID table',
  (userId) => {
    const folder = `users/${userId}`;
    const warningsWithout = (...tables) => {
      const absent = tables.map((table) => [`${folder}/settings_${table}.xml`, undefined]);
      return deviceFromFiles({ ...systemFiles(), ...Object.fromEntries(absent) }).warnings;
    };
    expect(warningsWithout('ssaid')).toEqual([
      expect.stringMatching(/no app of that user has read its id yet; have an app/),
    ]);
    expect(warningsWithout('ssaid', 'secure')).toEqual([expect.stringContaining('pull all of /data/system again')]);
  },
);
