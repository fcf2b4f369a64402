// The three steps of reading a dump, each without the others.
import { describe, expect, it } from 'vitest';
import { SETTINGS_LINES } from '../../src/files/dumps/dumpsys-settings.js';
import { checkPackageDump, packagesLackingState } from '../../src/files/dumps/package-checks.js';
import { PACKAGE_LINES } from '../../src/files/dumps/package-lines.js';
import { assemblePackageDump } from '../../src/files/dumps/package-records.js';
import { USER_LINES } from '../../src/files/dumps/user-lines.js';
import { linesStarting, splitLines } from '../../src/files/input/lines.js';

/** What a table makes of its own samples, indented and found by its quick skip. */
function factsOfSamples(table) {
  const text = table.forms.map(({ sample }) => `    ${sample}\nanother line\n`).join('');
  return Array.from(linesStarting(text, table.anyStart), (line) => table.recognise(line));
}

describe('recognising', () => {
  it('reads the sample of each line of dumpsys package', () => {
    expect(factsOfSamples(PACKAGE_LINES)).toMatchObject([
      { kind: 'title', list: 'packages' },
      { kind: 'heading', name: 'org.demo', isSharedUser: false },
      { kind: 'user-state', userId: 10, installed: true, hasData: true },
      { kind: 'app-id', key: 'appId', appId: 10211, gids: [] },
      { kind: 'app-id', key: 'userId', appId: 10211, gids: [3003] },
      { kind: 'gids', gids: [3003, 1007] },
      { kind: 'flags', system: false, privileged: true },
      { kind: 'target-sdk', targetSdk: 34 },
      { kind: 'signers', hashes: { current: ['d7f1f224'], past: [] } },
      { kind: 'shared-user', name: 'android.uid.system', appId: 1000 },
      { kind: 'data-dir', dataDir: '/data/user_de/0/org.demo' },
      { kind: 'volume', volumeUuid: '57f8f4bc-abf4-655f-bf67-946fc0f9f25b' },
      { kind: 'no-apk' },
      { kind: 'name-on-device', name: 'org.demo.old' },
      { kind: 'internal-volume' },
      { kind: 'api-level', apiLevel: 34, volume: 'named above' },
      { kind: 'api-level', apiLevel: 22, volume: 'internal' },
      { kind: 'unknown-package', name: 'org.demo' },
      { kind: 'timeout' },
      { kind: 'broken-off' },
    ]);
  });

  it('reads the sample of each line of dumpsys user', () => {
    expect(factsOfSamples(USER_LINES)).toEqual([
      { kind: 'type', typeName: 'android.os.usertype.profile.MANAGED' },
      { kind: 'state', running: true },
      { kind: 'last-login' },
      { kind: 'restriction', restriction: 'no_install_apps' },
      { kind: 'end-of-users' },
      { kind: 'user-limit', maxUsers: 4 },
      { kind: 'switchable-users', isSupported: true },
      { kind: 'removed-users', userIds: [10, 11] },
      { kind: 'running-users', userIds: [0] },
      { kind: 'all-users', userIds: [0, 10] },
    ]);
  });

  it('reads the sample of each line of dumpsys settings', () => {
    expect(factsOfSamples(SETTINGS_LINES)).toEqual([
      { kind: 'secure-table', userId: 10 },
      { kind: 'other-table' },
      { kind: 'android-id', value: '6d34c3f2ad9d7a76' },
    ]);
  });
});

describe('assembling and checking', () => {
  const TITLE = { kind: 'title', list: 'packages' };
  const heading = (name) => ({ kind: 'heading', name, isSharedUser: false });
  const id = (appId) => ({ kind: 'app-id', key: 'appId', appId, gids: [] });
  const state = (userId) => ({ kind: 'user-state', userId, installed: true, hasData: false });
  const target = (targetSdk) => ({ kind: 'target-sdk', targetSdk });

  function assemble(...facts) {
    const lines = [...splitLines('a line\n'.repeat(facts.length))];
    return assemblePackageDump(facts.map((fact, index) => ({ fact, line: lines[index] })));
  }

  it("gives a fact to the open record, and no detail that follows a user's state", () => {
    const dump = assemble(target(1), TITLE, heading('a.b'), target(30), heading('c.d'), state(0), target(31));
    expect(dump.packages.map(({ name, targetSdk }) => [name, targetSdk])).toEqual([
      ['a.b', 30],
      ['c.d', undefined],
    ]);
  });

  it('refuses a second app id in a record', () => {
    expect(() => assemble(TITLE, heading('a.b'), id(10001), id(10002))).toThrow(/line 4.*no record can take/);
  });

  it('leaves a missing app id or state for the checks to find', () => {
    const dump = assemble(TITLE, heading('a.b'), state(0), heading('c.d'), id(10002), state(0), state(10));
    expect(() => checkPackageDump(dump, dump.lastKnownLine)).toThrow('line 2: a.b has no userId or appId');
    expect(packagesLackingState(dump).map(({ name }) => name)).toEqual(['a.b']);
  });
});
