// Compares what adbShell printed with what Android printed. Values that do not bear on identity are masked on both sides.

const withoutValue = (pattern) => (line) => line.replace(pattern, '$1…');

const MASKS_OF_TEXT = [
  withoutValue(/^(package:)\/\S+\.apk/),
  withoutValue(/( versionCode:)\d+/),
  withoutValue(/( installer=)\S+/),
  // Android's wording of the reason changes from release to release. Its code is compared.
  withoutValue(/^(Error: android\.os\.ServiceSpecificException: ).+(?= \(code \d+\)$)/),
  (line) => line.replace(/\} running$/, '}').replace(/ \((?:running|current|visible)\)/g, ''),
];

const IDENTITY_FLAGS = ['DEFAULT_TO_DEVICE_PROTECTED_STORAGE', 'PRIVILEGED', 'SYSTEM'];

function withIdentityFlagsOnly(line) {
  const [, start, flags] = /^( +\w*[fF]lags=)\[ (.*)\]$/.exec(line) ?? [];
  if (start === undefined) return line;
  return `${start}[${IDENTITY_FLAGS.filter((flag) => flags.split(' ').includes(flag))}]`;
}

const MASKS_OF_DUMP = [
  (line) => line.trimEnd(),
  withoutValue(/(\] \()[\da-f]+(?=\):$)/),
  withoutValue(/(=\w+\{)[\da-f]+(?= )/),
  withoutValue(/^( +(?:codePath|signatures)=).+/),
  withoutValue(/\b(versionCode=|minSdk=|\w+DataInode=)-?\d+/g),
  withoutValue(/\b(stopped=|notLaunched=)(?:true|false)/g),
  withIdentityFlagsOnly,
];

const masked = (line, masks) => masks.reduce((text, mask) => mask(text), line);

/** The output of any command but a dump, in a form that is equal where two outputs agree. Rows may come in any order. */
export function comparableText(text) {
  const isStackFrame = (line) => /^\t(?:at|\.\.\.) /.test(line);
  const isRow = (line) => line.startsWith('package:') || line.startsWith('\tUserInfo{');
  const lines = text.split('\n').filter((line) => !isStackFrame(line));
  const maskedLines = lines.map((line) => masked(line, MASKS_OF_TEXT));
  const rows = maskedLines.filter(isRow).sort();
  return maskedLines.map((line) => (isRow(line) ? rows.shift() : line));
}

/** Each line of a dump as a path: the headings above it and then the line, all with their indentation. */
function pathsOf(dump) {
  const indentOf = (line) => line.search(/\S/);
  const paths = [];
  let path = [];
  for (const line of dump.split('\n').map((each) => masked(each, MASKS_OF_DUMP))) {
    // Android leaves this line out, or has it, by flags that are masked.
    if (line === '' || /^ +private\w*Flags=\[\]$/.test(line)) continue;
    path = [...path.filter((heading) => indentOf(heading) < indentOf(line)), line];
    // The recorded `android` package had a stand-in for its manifest.
    const isOfPlatform = path[1]?.startsWith('  Package [android]') && /^ +(?:private\w*Flags|dataDir)=/.test(line);
    if (!isOfPlatform) paths.push(path);
  }
  return paths;
}

/** Whether a dump must have this line of Android's. */
function isRequired(path, { hasPackages }) {
  const [section, record, field, detail] = path.map((line) => line.trim());
  if (path.at(-1).includes('Unable to find package: '))
    return !hasPackages && path.length <= 2 && section !== 'Compiler stats:';
  if (section === 'Features:') return record === undefined;
  if (section === 'Database versions:') return record === 'Internal:' && field?.startsWith('sdkVersion=');
  if (section === 'Shared users:') return /^(?:userId|appId)=/.test(field);
  if (section === 'Users:')
    return /^UserInfo\{/.test(record) && (field === undefined || (field.startsWith('Type: ') && !detail));
  if (section !== 'Packages:') return false;
  if (detail !== undefined) return /^User \d+: /.test(field) && detail.startsWith('dataDir=');
  return /^(?:userId=|appId=|sharedUser=|pkg=null|flags=|privateFlags=|dataDir=|User \d+: )| targetSdk=/.test(field);
}

/** The lines under each heading, in order. Records may come in any order, so they are sorted. */
function linesByHeading(paths) {
  const groups = new Map();
  for (const path of paths) {
    const heading = path.slice(0, -1).join('\n');
    if (!groups.has(heading)) groups.set(heading, []);
    groups.get(heading).push(path.at(-1));
  }
  for (const title of ['Packages:', 'Hidden system packages:', 'Shared users:', 'Users:']) groups.get(title)?.sort();
  return groups;
}

/** What is wrong with our dump: each line that is not Android's or is out of order, and each required line that it lacks. */
export function faultsOfDump(ours, android) {
  const [ourPaths, androidPaths] = [ours, android].map(pathsOf);
  const androidLines = linesByHeading(androidPaths);
  const faults = [];
  for (const [heading, lines] of linesByHeading(ourPaths)) {
    let position = -1;
    for (const line of lines) {
      const found = (androidLines.get(heading) ?? []).indexOf(line, position + 1);
      if (found === -1) faults.push(`not Android's: ${heading}\n${line}`);
      else position = found;
    }
  }

  const printed = new Set(ourPaths.map((path) => path.join('\n')));
  const hasPackages = androidLines.has('Packages:');
  const required = androidPaths.filter((path) => isRequired(path, { hasPackages })).map((path) => path.join('\n'));
  return [...faults, ...required.filter((path) => !printed.has(path)).map((path) => `missing: ${path}`)];
}

/** Who is who on a device, as far as its dumps tell. */
export function identitiesOf(device) {
  const users = device.users.list().map((user) => ({ ...user }));
  const namesFor = (options) => new Set(device.packages.list(options).map(({ packageName }) => packageName));
  const lists = users.map(({ id: userId }) => ({
    userId,
    installed: namesFor({ userId }),
    withData: namesFor({ userId, includeUninstalled: true }),
  }));
  const apps = device.packages
    .list({ includeUninstalled: true })
    .filter(({ packageName }) => packageName !== 'android');
  const packages = apps.map(({ packageName, appId, sharedUserId, system, privileged = false, targetSdk }) => {
    const usersWith = (list) => lists.filter((each) => each[list].has(packageName)).map(({ userId }) => userId);
    const state = { installedFor: usersWith('installed'), listedFor: usersWith('withData') };
    return [packageName, { appId, sharedUserId, system, privileged, targetSdk, ...state }];
  });
  return { apiLevel: device.apiLevel, users, packages: Object.fromEntries(packages) };
}
