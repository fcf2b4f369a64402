import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import * as files from '../src/files/index.js';
import * as main from '../src/index.js';
import * as shell from '../src/shell/index.js';

const SRC = fileURLToPath(new URL('../src', import.meta.url));
const ENTRIES = ['index.ts', 'files/index.ts', 'uid-entry.ts', 'shell/index.ts'].map((path) => join(SRC, path));
const sources = readdirSync(SRC, { recursive: true })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path, text: readFileSync(join(SRC, path), 'utf8') }));

const program = ts.createProgram(ENTRIES, {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  types: [],
});
const checker = program.getTypeChecker();
const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const exportsOf = (module) => checker.getExportsOfModule(resolved(module));
const [mainExports, filesExports, uidExports, shellExports] = ENTRIES.map((entry) =>
  exportsOf(checker.getSymbolAtLocation(program.getSourceFile(entry))),
);
const membersOf = (name) => checker.getTypeOfSymbol(mainExports.find((symbol) => symbol.name === name)).getProperties();
const deviceMembers = checker
  .getDeclaredTypeOfSymbol(resolved(mainExports.find(({ name }) => name === 'Device')))
  .getProperties()
  .filter(({ name }) => !name.startsWith('#'));

// A name may be added here. None may go: programs written against a release keep working.
it.each([
  [
    'android-identity',
    mainExports,
    `AllocatorOptions AndroidError AndroidErrorCode AppIdAllocator CertCapabilities Certificate CreatableUserType
    CreateUserOptions DataOwnership Device DeviceEvents DeviceOptions DeviceSnapshot DeviceUidDescription
    GidDescription GidKind Group InstallOptions LevelFrom PackageEvent PackageInfo PackageQueries PackageSpec Passwd
    PastCertificate Process ProcessIds ProcessInfo ProcessQueries ReleaseOptions SelinuxLevelDescription
    SelinuxLevelOptions SettingsQueries Signing UidDescription UidEvent UidKind UninstallOptions UserEvent UserFlags
    UserHandle UserIdAllocator UserInfo UserLimitOptions UserOptions UserQueries UserRestriction UserType computeSsaid
    describeGid describeSelinuxLevel describeUid formatLegacyAndroidId getgrgid getgrnam getpwnam getpwuid nameToUid
    selinuxLevel uidToName zygoteArgs`,
  ],
  [
    'android-identity/files',
    filesExports,
    `AdbOutputs AndroidIdRow Credentials DumpedPackage DumpsysPackage FormatError FormatSettingsOptions IdOutput Input
    LoadOptions LoadedDevice PackagesListRow PackagesXml PackagesXmlPackage PackagesXmlSharedUser ParsedApk PmPackage
    PmUser Position ProcStatus PsRow Setting SettingChange SettingsFile SsaidAudit XmlElement XmlEncoding auditSsaids
    deviceFromAdb deviceFromBugreport deviceFromFiles formatPackagesList formatPmListPackages formatPmListUsers
    formatProcStatus formatPs formatSettings listAndroidIds loadDevice parseApk parseDumpsysPackage parseId
    parsePackagesList parsePackagesXml parsePmListPackages parsePmListUsers parseProcStatus parsePs parseSettings
    parseXml setSetting`,
  ],
  ['android-identity/shell', shellExports, 'ShellResult adbShell'],
  [
    'UserHandle',
    membersOf('UserHandle'),
    `AID_APP_END AID_APP_START AID_CACHE_GID_START AID_ROOT AID_SHARED_GID_START ERR_GID
    MAX_SECONDARY_USER_ID MIN_SECONDARY_USER_ID PER_USER_RANGE USER_ALL USER_CURRENT USER_CURRENT_OR_SELF USER_NULL USER_OWNER
    USER_SERIAL_SYSTEM USER_SYSTEM formatUid getAppId getAppIdFromSharedAppGid getCacheAppGid getSharedAppGid getUid getUserGid getUserId
    isApp isCore isIsolated isSameApp isSameUser isSharedAppGid parseUserArg`,
  ],
  [
    'Process',
    membersOf('Process'),
    `BLUETOOTH_UID FIRST_APPLICATION_CACHE_GID FIRST_APPLICATION_UID FIRST_APP_ZYGOTE_ISOLATED_UID
    FIRST_ISOLATED_UID FIRST_SDK_SANDBOX_UID FIRST_SHARED_APPLICATION_GID INVALID_UID LAST_APPLICATION_CACHE_GID LAST_APPLICATION_UID
    LAST_APP_ZYGOTE_ISOLATED_UID LAST_ISOLATED_UID LAST_SDK_SANDBOX_UID LAST_SHARED_APPLICATION_GID LOG_UID NETWORK_STACK_UID NFC_UID
    NUM_UIDS_PER_APP_ZYGOTE PHONE_UID ROOT_UID SE_UID SHARED_USER_GID SHELL_UID SYSTEM_UID UWB_UID getAppUidForPrivateComputeCoreUid getAppUidForSdkSandboxUid
    getPrivateComputeCoreUidForAppUid getSdkSandboxUidForAppUid isIsolated isPrivateComputeCoreUid isSdkSandboxUid toSdkSandboxUid`,
  ],
  [
    'Device',
    deviceMembers,
    `advanceTime androidId apiLevel createUser dataOwnership describeUid factoryReset install installExisting killProcess on packages
    processes reboot removeUser setUserRestriction settings startProcess toJSON uidOf uninstall upgrade users`,
  ],
])('%s has exactly these names, each with its TSDoc', (_, symbols, pinned) => {
  expect(symbols.map(({ name }) => name).sort()).toEqual(pinned.split(/\s+/));
  const hasDoc = (symbol) => resolved(symbol).getDocumentationComment(checker).length > 0;
  expect(symbols.filter((symbol) => !hasDoc(symbol)).map(({ name }) => name)).toEqual([]);
});

/** The names of the library's own types that these exports mention, at any depth, and that are not among `exported`. */
function forgottenTypes(symbols, exported) {
  const isOurs = (declaration) => !relative(SRC, declaration.getSourceFile().fileName).startsWith('..');
  const isHidden = (node) => ts.isBlock(node) || (node.name !== undefined && ts.isPrivateIdentifier(node.name));
  const symbolAt = (node) => resolved(checker.getSymbolAtLocation(node));
  const publicSymbols = new Set(exported.map(resolved));
  const seen = new Set();
  const forgotten = new Set();

  function visitSymbol(symbol) {
    if (seen.has(symbol)) return;
    seen.add(symbol);
    // A namespace such as UserHandle has the type of a whole module.
    if (symbol.flags & ts.SymbolFlags.ValueModule) exportsOf(symbol).map(resolved).forEach(visitSymbol);
    else symbol.declarations?.filter(isOurs).forEach(visitNode);
  }

  function visitType(symbol) {
    if (symbol.flags & ts.SymbolFlags.TypeParameter || !symbol.declarations?.some(isOurs)) return;
    if (!publicSymbols.has(symbol)) forgotten.add(symbol.name);
    visitSymbol(symbol);
  }

  function visitNode(node) {
    if (isHidden(node)) return;
    if (ts.isTypeQueryNode(node)) visitSymbol(symbolAt(node.exprName));
    if (ts.isTypeReferenceNode(node)) visitType(symbolAt(node.typeName));
    if (ts.isExpressionWithTypeArguments(node)) visitType(symbolAt(node.expression));
    ts.forEachChild(node, visitNode);
  }

  symbols.map(resolved).forEach(visitSymbol);
  return [...forgotten].sort();
}

it.each([
  ['android-identity/uid', uidExports, uidExports],
  ['android-identity', mainExports, mainExports],
  ['android-identity/files', filesExports, [...filesExports, ...mainExports]],
  ['android-identity/shell', shellExports, [...shellExports, ...mainExports]],
])('%s exports every type that its signatures use', (_, symbols, exported) => {
  expect(forgottenTypes(symbols, exported)).toEqual([]);
});

it('finds a type that is left out: of a result, of an option, and of an event', () => {
  const left = ['CreatableUserType', 'DataOwnership', 'LevelFrom', 'PackageEvent'];
  const others = mainExports.filter(({ name }) => !left.includes(name));
  expect(forgottenTypes(others, others)).toEqual(left);
});

describe('docs/api.md', () => {
  const page = readFileSync(new URL('../docs/api.md', import.meta.url), 'utf8');
  const namesOf = (symbols) => symbols.map(({ name }) => name).sort();

  /** The names in one column of the tables whose first heading matches. */
  function column(text, heading, index, namePattern) {
    const tables = text.match(/(?:^\|.*\n)+/gm)?.filter((table) => heading.test(table)) ?? [];
    const cells = tables.flatMap((table) => table.match(/.+/g).map((row) => row.split('|')[index + 1]));
    return cells.flatMap((cell) => cell.match(namePattern) ?? []);
  }

  it('has each export on a line, under its entry point', () => {
    // A value is in the first column of a table of exports, and a type in the last column of any table.
    const exportsIn = (part) => [
      ...new Set([...column(part, /^\| Export/, 0, /(?<=`)\w+/g), ...column(part, /^.*Types \|\n/, 2, /(?<=`)\w+/g)]),
    ];
    const [, uidRows, mainRows, filesRows, shellRows] = page.split(/^## /m).map(exportsIn);
    expect(uidRows.toSorted()).toEqual(namesOf(uidExports));
    expect([...uidRows, ...mainRows].sort()).toEqual(namesOf(mainExports));
    expect(filesRows.toSorted()).toEqual(namesOf(filesExports));
    expect(shellRows.toSorted()).toEqual(namesOf(shellExports));
  });

  it('has each option of a Device, and each method of it and of its four parts', () => {
    const options = checker.getDeclaredTypeOfSymbol(resolved(mainExports.find(({ name }) => name === 'DeviceOptions')));
    expect(column(page, /^\| Option/, 0, /(?<=`)\w+/g).sort()).toEqual(namesOf(options.getProperties()));

    const parts = ['packages', 'users', 'settings', 'processes'];
    const device = new main.Device();
    const methods = namesOf(deviceMembers).flatMap((name) =>
      parts.includes(name) ? Object.keys(device[name]).map((method) => `${name}.${method}`) : name,
    );
    expect(column(page, /^\| Method/, 0, /(?<=^ `)[\w.]+/g).sort()).toEqual(methods.sort());
  });

  it('has each field of an app to install', () => {
    const spec = checker.getDeclaredTypeOfSymbol(resolved(mainExports.find(({ name }) => name === 'PackageSpec')));
    expect(column(page, /^\| Field/, 0, /(?<=`)\w+/g).sort()).toEqual(namesOf(spec.getProperties()));
  });
});

it('has @example lines that hold', () => {
  const api = { ...main, ...files, ...shell };
  const evaluate = (code) => new Function(...Object.keys(api), `return (${code})`)(...Object.values(api));
  const examples = sources.flatMap(({ text }) => [...text.matchAll(/@example (.+?) \/\/ (.+)/g)]);
  expect(examples.length).toBeGreaterThan(20);
  for (const [, code, result] of examples) expect([code, evaluate(code)]).toEqual([code, evaluate(result)]);
});

it('imports one way, so that the main entry point loads nothing of files/ or shell/', () => {
  const rank = {
    core: 0,
    certificates: 1,
    uid: 1,
    bionic: 2,
    selinux: 2,
    'uid-entry.ts': 3,
    'uid-entry.js': 3,
    packages: 3,
    users: 3,
    settings: 3,
    processes: 3,
    device: 4,
    'index.ts': 5,
    files: 6,
    shell: 7,
  };
  const layerOf = (path) => path.split(sep)[0];
  const imports = sources.flatMap(({ path, text }) =>
    [...text.matchAll(/from '(\.[^']+)'/g)].map(([, target]) => [path, relative('.', join(dirname(path), target))]),
  );
  expect(imports.length).toBeGreaterThan(100);
  expect(
    imports.filter(([from, to]) => layerOf(from) !== layerOf(to) && !(rank[layerOf(to)] < rank[layerOf(from)])),
  ).toEqual([]);
  expect(
    sources
      .filter(({ text }) => text.includes("'node:fs"))
      .map(({ path }) => path)
      .sort(),
  ).toEqual([
    join('files', 'load', 'load-device.ts'),
    join('files', 'load', 'search', 'disk-file.ts'),
    join('files', 'load', 'search', 'folder-collection.ts'),
  ]);
});
