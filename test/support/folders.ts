import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { writeFiles } from './system-files.js';

/** A temporary folder with these files, which is deleted when the test ends. */
export function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), 'android-identity-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFiles(folder, files);
  return folder;
}
