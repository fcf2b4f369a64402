// Runs every js block of the README and the docs. A line `code; // => value` becomes an assertion.
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { systemFiles, writeFiles } from './support/system-files.js';
import { toAbx } from './support/xml.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const work = mkdtempSync(join(tmpdir(), 'android-identity-docs-')).replaceAll('\\', '/');
afterAll(() => rmSync(work, { recursive: true }));

// The examples read a folder named "pulled".
writeFiles(join(work, 'pulled/system'), systemFiles(toAbx));

function asModule(code) {
  const source = code
    .replace(/'android-identity(\/files)?'/g, (_, entry = '') => JSON.stringify(join(ROOT, 'src', entry, 'index.ts')))
    .replaceAll("'pulled", `'${work}/pulled`)
    .replace(/^( *)(.+); \/\/ => (.+)$/gm, '$1check($2).toEqual($3);');
  const file = join(mkdtempSync(join(work, 'example-')), 'example.js');
  writeFileSync(file, `import { expect as check } from 'vitest';\n${source}`);
  return file;
}

const examples = pages.flatMap((page) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```js\n(.*?)^```/gms)].map(([, code], index) => ({
    title: `${page}, example ${index + 1}`,
    code,
  })),
);
const isTest = ({ code }) => code.includes("from 'vitest'");

it.each(examples.filter((example) => !isTest(example)))('$title runs and holds', async ({ code }) => {
  expect.assertions(Math.max(1, code.split('// => ').length - 1));
  await import(asModule(code));
});

// Importing one of these adds its tests to the suite.
describe.each(examples.filter(isTest))('$title', async ({ code }) => {
  await import(asModule(code));
});

it('finds the examples', () => {
  expect(examples.length).toBeGreaterThanOrEqual(7);
});
