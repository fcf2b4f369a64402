import { expect, it } from 'vitest';
import { UserFlags } from '../../src/index.js';

it('names the flags as dumpsys does', () => {
  const names = Object.keys(UserFlags).filter((name) => UserFlags[name] & 19475);
  expect(names.sort().join('|')).toBe('ADMIN|FULL|INITIALIZED|MAIN|PRIMARY|SYSTEM');
});
