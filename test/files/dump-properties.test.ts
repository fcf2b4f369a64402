// A dump's reader must not be moved by lines that it does not know, and must notice the loss of those that it does.
import { describe, expect, it } from 'vitest';
import { FormatError, deviceFromAdb, deviceFromBugreport } from '../../src/files/index.js';
import { bugreport, packageRecord, serviceIn } from '../support/dumps.js';
import { FUZZ_TIMEOUT, SEED, generator, rounds, swept } from '../support/random.js';
import { noSamples, sample } from '../support/samples.js';
import { NEWEST } from '../support/vectors.js';

const FOREIGN = [
  ...['org.demo.lib overlay paths', 'Vendor section', 'optional:false', 'primaryCpuAbi=arm64-v8a', 'mState=3', '}', ''],
  ...['Package list', 'Packages to watch', 'User 0', 'Users', 'User 150: locked', 'userId=0 reason=boot', 'flags=0x1'],
  ...['pkg=org.demo', 'Type: phone', 'State: on', 'Error: no such thing', '$ ls', '------ VENDOR ------', '访客 😀'],
  ...['--------- beginning of main', 'VENDOR SETTINGS (user 0)', 'Stability: system stability', 'Restrictions'],
];

function withForeignLines({ below, pick, chance }, text) {
  const lines = text.split('\n');
  const percent = pick([1, 10, 60]);
  const foreign = () => `${pick([' ', '\t']).repeat(below(9))}${pick(FOREIGN)}${chance(50) ? ':' : ''}\n`;
  return lines.map((line) => (chance(percent) ? foreign() : '') + line).join('\n');
}

const outcomeOf = ({ device, warnings }) => JSON.stringify([device, warnings]);
const sectionsOf = (report) => ({ packages: serviceIn(report, 'package'), users: serviceIn(report, 'user') });

const SOURCES = [
  ...[22, 30, 31, 33, 34, 35, 36, NEWEST].map((level) => [`API ${level}`, () => bugreport(level), false]),
  ...['sailfish-10', 'atv-14'].map((name) => [name, () => sample(`${name}/bugreport-cut.txt`), true]),
];

describe.each(SOURCES)(`the report of %s (FUZZ_SEED=${SEED})`, (name, read, isReal) => {
  const options = { timeout: FUZZ_TIMEOUT, skip: isReal && noSamples };

  it('is the same with foreign lines, whole and as sections', options, () => {
    const random = generator(SEED * 50 + Buffer.from(name).at(-1));
    const report = read().toString();
    const { packages, users } = sectionsOf(report);
    const expected = [deviceFromBugreport(report), deviceFromAdb({ packages, users })];
    expect(expected.map(({ warnings }) => warnings)).toEqual([[], []]);
    for (let round = 0; round < (isReal ? rounds(30, 2) : rounds(300, 10)); round++) {
      const [whole, ...sections] = [report, packages, users].map((text) => withForeignLines(random, text));
      const results = [deviceFromBugreport(whole), deviceFromAdb({ packages: sections[0], users: sections[1] })];
      expect(results.map(outcomeOf)).toEqual(expected.map(outcomeOf));
    }
  });

  it("gives an error or a warning for any lost heading, app id or user's state", options, () => {
    const report = read().toString();
    const healthy = outcomeOf(deviceFromBugreport(report));
    const losses = report.matchAll(
      /^ +(?:(?:Package|SharedUser) \[|(?:app|user)Id=\d+(?:$| gids)|User \d+: .*installed=|UserInfo\{).*\n/gm,
    );
    // Of the system image's hidden version, only the name is read.
    const hidden = /^Hidden system packages:[^]*?^(?:Queries|Shared users):/m.exec(report);
    const isUnread = ({ 0: line, index }) =>
      hidden !== null && index > hidden.index && index < hidden.index + hidden[0].length && !line.includes('Package [');
    const cases = swept([...losses], isReal ? 12 : 100);
    expect(cases.length).toBeGreaterThan(10);
    const silent = cases.filter((loss) => {
      try {
        const loaded = deviceFromBugreport(report.slice(0, loss.index) + report.slice(loss.index + loss[0].length));
        return isUnread(loss) ? outcomeOf(loaded) !== healthy : loaded.warnings.length === 0;
      } catch (error) {
        if (error instanceof FormatError) return false;
        throw error;
      }
    });
    expect(silent.map(([line]) => line)).toEqual([]);
  });
});

it('reads a foreign line at either end of a dump of one package', () => {
  const packages = `Packages:\n${packageRecord(35, { name: 'a.b', appId: 10001 })}`;
  const expected = outcomeOf(deviceFromAdb({ packages }));
  for (const line of ['Vendor section:', '  mState=3']) {
    expect(outcomeOf(deviceFromAdb({ packages: `${line}\n${packages}${line}` }))).toBe(expected);
  }
});
