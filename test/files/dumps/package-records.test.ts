// The second and third steps of reading a dump, without the first.
import { describe, expect, it } from 'vitest';
import { checkPackageDump, packagesLackingState } from '../../../src/files/dumps/package-checks.js';
import { assemblePackageDump } from '../../../src/files/dumps/package-records.js';
import { splitLines } from '../../../src/files/input/lines.js';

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
