// The first step of reading a dump, without the others.
import { describe, expect, it } from 'vitest';
import { SETTINGS_LINES } from '../../../src/files/dumps/dumpsys-settings.js';
import { PACKAGE_LINES } from '../../../src/files/dumps/package-lines.js';
import { USER_LINES } from '../../../src/files/dumps/user-lines.js';
import { linesStarting } from '../../../src/files/input/lines.js';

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
      { kind: 'quoted-heading' },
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
