// Compiles and runs every ts block of the README and the docs. A line `code; // => value` becomes an assertion.
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { deviceFromFiles, parseSettings } from '../src/files/index.js';
import { Device } from '../src/index.js';
import { docFiles, newPhone, pulledTo } from './support/doc-files.js';
import { pull } from './support/pull.js';
import { IS_LONG } from './support/random.js';
import { writeFiles } from './support/system-files.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const ENTRIES = {
  'android-identity': join(ROOT, 'src/index.ts'),
  'android-identity/files': join(ROOT, 'src/files/index.ts'),
  'android-identity/uid': join(ROOT, 'src/uid-entry.ts'),
};
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const examples = pages.flatMap((page) =>
  [...read(page).matchAll(/^```ts\r?\n(.*?)^```/gms)].map(([, code], index) => ({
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
  const source = code
    .replace(/'(android-identity[/\w]*)'/g, (_, entry) => JSON.stringify(ENTRIES[entry]))
    .replace(/^( *)(.+); \/\/ => (.+)$/gm, '$1check($2).toEqual($3);');
  return saved('example.ts', `import { expect as check } from 'vitest';\n${source}`);
}

const isTest = ({ code }) => code.includes("from 'vitest'");

it.each(examples.filter((example) => !isTest(example)))('$title runs and holds', async ({ code }) => {
  expect.assertions(Math.max(1, code.split('// => ').length - 1));
  await import(asModule(code));
});

// Importing one of these adds its tests to the suite.
describe.each(examples.filter(isTest))('$title', async ({ code }) => {
  await import(asModule(code));
});

it.each([
  ['a stored id', 35, true],
  ['an id that was never read', 35, false],
  ['the legacy id of Android 7', 25, false],
])('has a recipe that moves %s to another phone', async (_, apiLevel, wasRead) => {
  const packageName = 'org.demo.mail';
  const oldPhone = new Device({ apiLevel, seed: 'old phone' });
  oldPhone.install({ packageName, certificates: ['aa'] });
  // The first read by any app makes the user's key.
  oldPhone.androidId(wasRead ? packageName : oldPhone.install({ packageName: 'org.demo.other' }).packageName);
  const folder = mkdtempSync(join(work, 'move-'));
  writeFiles(folder, { ...pulledTo('old-phone', pull(oldPhone)), ...pulledTo('new-phone', pull(newPhone())) });
  process.chdir(folder);
  onTestFinished(() => process.chdir(work));

  await import(asModule(examples.find(({ code }) => code.includes('settings_ssaid.new.xml')).code));
  const table = readFileSync('settings_ssaid.new.xml');
  const { device } = deviceFromFiles({ ...pull(newPhone()), 'users/0/settings_ssaid.xml': table });
  expect(device.androidId(packageName)).toBe(oldPhone.androidId(packageName));
  expect(parseSettings(table).settings.map(({ name }) => name)).toEqual(['userkey', '10211']);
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
