// Compiles and runs every ts block of the README and the docs. A line `code; // => value` becomes an assertion, and so
// does `console.log(code); // => value`.
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { ENTRIES, docFiles, examplesIn, importingSource } from './support/doc-files.js';
import { IS_LONG } from './support/random.js';
import { writeFiles } from './support/system-files.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const examples = pages.flatMap((page) =>
  examplesIn(read(page)).map((code, index) => ({
    title: `${page}, example ${index + 1}`,
    code,
  })),
);

const work = mkdtempSync(join(tmpdir(), 'android-identity-docs-'));
const start = process.cwd();
writeFiles(work, docFiles());
beforeAll(() => process.chdir(work));
afterAll(() => {
  process.chdir(start);
  rmSync(work, { recursive: true });
});

function saved(name, source) {
  const file = join(mkdtempSync(join(work, 'example-')), name);
  writeFileSync(file, source);
  return file;
}

function asModule(code) {
  const source = importingSource(code)
    .replace(/^( *)console\.log\((.+)\);(?= \/\/ => )/gm, '$1$2;')
    .replace(/^( *)(.+); \/\/ => (.+)$/gm, '$1check($2).toEqual($3);');
  return saved('example.ts', `import { expect as check } from 'vitest';\n${source}`);
}

const isTest = ({ code }) => code.includes("from 'vitest'");

it.each(examples.filter((example) => !isTest(example)))('$title runs and holds', async ({ code }) => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const statedValues = code.split('// => ').length - 1;
  expect.assertions(statedValues + 1);
  await import(asModule(code));
  // An example states a value or prints one. What a recipe prints is tested in recipes.test.ts.
  expect(statedValues + log.mock.calls.length).toBeGreaterThan(0);
});

// Importing one of these adds its tests to the suite.
describe.each(examples.filter(isTest))('$title', async ({ code }) => {
  await import(asModule(code));
});

it.runIf(IS_LONG)('has examples that compile under strict as they stand', () => {
  const files = examples.map(({ code }) => saved('example.mts', code));
  const paths = Object.entries({ ...ENTRIES, vitest: join(ROOT, 'node_modules/vitest/dist/index.d.ts') });
  const program = ts.createProgram(files, {
    strict: true,
    noUncheckedIndexedAccess: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    typeRoots: [join(ROOT, 'node_modules/@types')],
    types: ['node'],
    paths: Object.fromEntries(paths.map(([name, path]) => [name, [path]])),
  });
  const faults = files.flatMap((file, index) =>
    ts
      .getPreEmitDiagnostics(program, program.getSourceFile(file))
      .map(({ messageText }) => `${examples[index].title}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
  );
  expect(faults).toEqual([]);
});

it('finds the examples, and none in another language', () => {
  expect(examples.length).toBeGreaterThanOrEqual(15);
  expect(pages.filter((page) => /^```(?!ts\b|sh\b|text\b)\w/m.test(read(page)))).toEqual([]);
});

it('has links that lead to a page and a heading', () => {
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\(([^)#]+)(?:#([^)]+))?\)/g)].map(([, path, anchor]) => [
      join(dirname(page), path),
      anchor,
    ]),
  );
  const hasHeading = (page, anchor) => new RegExp(`^#+ ${anchor.replaceAll('-', ' ')}$`, 'im').test(read(page));
  expect(links.length).toBeGreaterThan(10);
  expect(
    links.filter(([page, anchor]) => !existsSync(join(ROOT, page)) || (anchor && !hasHeading(page, anchor))),
  ).toEqual([]);
});

it('lists every error code in errors.md', () => {
  const codesIn = (path, pattern) => new Set(read(path).split('## Warnings')[0].match(pattern));
  expect(codesIn('docs/errors.md', /(?<=`)[A-Z]+_[A-Z_]+(?=`)/g)).toEqual(
    codesIn('src/core/android-error.ts', /(?<=')[A-Z_]+(?=')/g),
  );
});
