// The files of system-files.ts, and ways to load them with some changed.
import { deviceFromFiles, setSetting } from '../../src/files/index.js';
import { systemFiles } from './system-files.js';

export const FILES = systemFiles();
export const SSAIDS = 'users/0/settings_ssaid.xml';
export const SECURE = 'users/0/settings_secure.xml';

/** `changes` has files by path. One that is `undefined` is left out. */
export const load = (changes, options) => deviceFromFiles({ ...FILES, ...changes }, options);

export const only = (...paths) => Object.fromEntries(paths.map((path) => [path, FILES[path]]));

export const edited = (path, from, to) => ({ [path]: FILES[path].toString().replace(from, to) });

/** The SSAID file of user 0 with these rows set. Each is `[name, value, packageName]`. */
export const withRows = (...rows) => ({
  [SSAIDS]: rows.reduce(
    (file, [name, value, packageName]) => setSetting(file, { name, value, packageName }),
    FILES[SSAIDS],
  ),
});
