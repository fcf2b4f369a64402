// Runs the very code of docs/recipes.md on other files, with other values for the constants that a reader would change.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { deviceFromFiles, parseSettings } from '../src/files/index.js';
import { Device } from '../src/index.js';
import { docFiles, examplesIn, importingSource, newPhone, pulledTo } from './support/doc-files.js';
import { pull } from './support/pull.js';
import { noSamples, sample } from './support/samples.js';
import { writeFiles } from './support/system-files.js';
import { tsv } from './support/vectors.js';

const PAGE = readFileSync(new URL('../docs/recipes.md', import.meta.url), 'utf8');

function recipe(heading, constants) {
  let [code] = examplesIn(PAGE.split(`### ${heading}\n`)[1]);
  for (const [name, value] of Object.entries(constants)) {
    const line = code.split('\n').find((each) => each.startsWith(`const ${name} = `));
    if (line === undefined) throw new Error(`the recipe has no constant ${name}`);
    code = code.replace(line, `const ${name} = ${JSON.stringify(value)};`);
  }
  return importingSource(code);
}

/** Leaves the test in a folder that has the files, and gives the recipe's exports and what it printed. */
async function run(code, files) {
  const start = process.cwd();
  const folder = mkdtempSync(join(tmpdir(), 'android-identity-recipe-'));
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => {
    log.mockRestore();
    warn.mockRestore();
    process.chdir(start);
    rmSync(folder, { recursive: true });
  });

  writeFiles(folder, files);
  writeFileSync(join(folder, 'recipe.ts'), code);
  process.chdir(folder);
  const exported = await import(join(folder, 'recipe.ts'));
  return { ...exported, printed: log.mock.calls.flat(), warned: warn.mock.calls.flat() };
}

/** What Android's own services wrote on that level, with the users 0, 10 and 11, of which the last is a work profile. */
function written(apiLevel) {
  const root = fileURLToPath(new URL(`vectors/written/settings-${apiLevel}/system`, import.meta.url));
  const paths = readdirSync(root, { recursive: true }).filter((path) => statSync(join(root, path)).isFile());
  return Object.fromEntries(paths.map((path) => [path.replaceAll('\\', '/'), readFileSync(join(root, path))]));
}

/** What each app then read, by `name/userId`. */
function idsRead(apiLevel) {
  const rows = tsv(`written/settings-${apiLevel}/android-ids.tsv`);
  return Object.fromEntries(rows.map(([name, userId, , id]) => [`${name}/${userId}`, id]));
}

function without(files, path) {
  return Object.fromEntries(Object.entries(files).filter(([each]) => each !== path));
}

describe('labelling the uids in a log', () => {
  const code = `${recipe('Labelling the uids in a log', {})}\nexport { label };`;

  it.each([
    ['ProcessRecord{1f 47:org.demo.mail/u0a211}', 'ProcessRecord{1f 47:org.demo.mail/u0a211[org.demo.mail]}'],
    ['47:renderer/u0a211i-8997 (adj 900)', '47:renderer/u0a211i-8997[org.demo.mail] (adj 900)'],
    ['u0_a211   47 712 S sh', 'u0_a211[org.demo.mail]   47 712 S sh'],
    ['from uid 10211, callingUid=1000', 'from uid 10211[org.demo.mail], callingUid=1000[system]'],
    ['pid/uid:508/1000(android)', 'pid/uid:508/1000[system](android)'],
    ['callingPid/Uid=10211/10211', 'callingPid/Uid=10211/10211[org.demo.mail]'],
    ['UID u0a211: u10s1000', 'UID u0a211[org.demo.mail]: u10s1000[u10_system]'],
    [
      '01-08 15:29:55.853 10211  3225  3254 I Mail: 10211',
      '01-08 15:29:55.853 10211[org.demo.mail]  3225  3254 I Mail: 10211',
    ],
    ['01-08 15:29:55.853 10211 10211 I Mail: a pid', '01-08 15:29:55.853 10211 10211 I Mail: a pid'],
    ['ReceiverList{7 4711 mail/10211/u0 remote:1}', 'ReceiverList{7 4711 mail/10211[org.demo.mail]/u0 remote:1}'],
    ['mSession=Session{9c 1511:u0a10211}', 'mSession=Session{9c 1511:uid=10211[org.demo.mail]}'],
    ['Session{9c 1511:u12a10211}', 'Session{9c 1511:uid=1210211[org.demo.mail]}'],
    ['Start proc 47:sandbox/u0a10211', 'Start proc 47:sandbox/u0a10211[org.demo.mail]'],
  ])('labels %s', async (line, labelled) => {
    const { label } = await run(code, { 'bugreport.zip': docFiles()['bugreport.zip'] });
    expect(label(line)).toBe(labelled);
  });

  it('leaves alone what is no uid, or is no known app', async () => {
    const { label } = await run(code, { 'bugreport.zip': docFiles()['bugreport.zip'] });
    const text =
      'uuid=10211 UUID=10211 pid=10211 cpu0a211 uid=-1 uid=99999999999 u0a9999 u0i7 u0_a211_cache u000000000000a211 am_proc_start: [0,4711,10211,org.demo.mail] 9,10211,l,apk';
    expect(label(text)).toBe(text);
  });

  // The expected packages are those that the report's own `dumpsys package` gives for the app id.
  it.skipIf(noSamples).each(['sailfish-10', 'atv-14'])('labels every app in the report %s', async (folder) => {
    const report = sample(`${folder}/bugreport-cut.txt`).toString();
    const { label } = await run(code.replace("loadDevice('bugreport.zip')", "loadDevice('report.txt')"), {
      'report.txt': report,
    });
    const records = [
      ...report.matchAll(/^ {2}Package \[(.+?)\].*\n(?:.*compat name.*\n)? {4}(?:userId|appId)=(\d+)/gm),
    ];
    const namesOf = (appId) => {
      const names = records.filter(([, , id]) => Number(id) === appId).map(([, name]) => name);
      return [...new Set(names)].sort().join(' ');
    };

    const labelled = label(report);
    const rows = [...labelled.matchAll(/\bu\d+_a(\d+)(?:\[(.*?)\])?/g)];
    expect(rows.length).toBeGreaterThan(300);
    expect(rows.map(([, , names]) => names)).toEqual(rows.map(([, number]) => namesOf(10000 + Number(number))));
    expect(label('Session{9c 1511:u0a10079}')).toBe(`Session{9c 1511:uid=10079[${namesOf(10079)}]}`);
  });
});

describe('restoring app data', () => {
  async function scriptFor(apps, userId, files = written(35)) {
    const code = recipe('Restoring app data', { apps, userId, backup: '/b' });
    const { printed, warned } = await run(code, pulledTo('new-phone', files));
    return { script: printed.join('\n'), warned };
  }

  it('stops an app, and then gives both its folders in a work profile their owners and label', async () => {
    const inFolder = (kind) => {
      const dir = `/data/${kind}/11/org.demo.one`;
      return `
from='/b/${kind}/org.demo.one' dir='${dir}'
if [ -d "$from" ] && [ -d "$dir" ] && am force-stop --user 11 'org.demo.one'; then
  label=u:object_r:app_data_file:s0:c1,c256,c523,c768
  mode=$(stat -c %a "$dir")
  cp -a "$from/." "$dir" || printf '%s\\n' 'Not all copied: ${dir}'
  chmod "$mode" "$dir"
  chown -hR 1110001:1110001 "$dir"
  chown -hR 1110001:1120001 "$dir/cache" "$dir/code_cache"
  chmod 2771 "$dir/cache" "$dir/code_cache"
  chcon -hR "$label" "$dir"
else printf '%s\\n' 'Not restored: /b/${kind}/org.demo.one'; fi`;
    };
    expect(await scriptFor(['org.demo.one'], 11)).toEqual({
      script: inFolder('user') + inFolder('user_de'),
      warned: [],
    });
  });

  it.each([
    [29, 'org.demo.system', 1000],
    [35, 'org.demo.preloaded', 10000],
    [35, 'org.demo.s1', 10003],
  ])('on API %i takes the label of %s from the phone', async (apiLevel, name, uid) => {
    const { script } = await scriptFor([name], 0, written(apiLevel));
    expect(script).toContain(`dir='/data/user/0/${name}'\n`);
    expect(script).toContain(`label=$(ls -Zd "$dir" | cut -d' ' -f1)\n`);
    expect(script).toContain(`chown -hR ${uid}:${uid} "$dir"\n`);
    expect(script).not.toContain('app_data_file');
  });

  it('only reports android, an app of another user, and one that the phone lacks', async () => {
    const { script } = await scriptFor(['android', 'org.demo.twice', 'org.demo.gone'], 11);
    expect(script.split('\n')).toEqual([
      "printf '%s\\n' 'Not restored: the folder of android is /data/system'",
      "printf '%s\\n' 'Not restored: user 11 does not have org.demo.twice'",
      "printf '%s\\n' 'Not restored: user 11 does not have org.demo.gone'",
    ]);
  });

  // The folders under /b do not exist, so the script only prints what it did not restore.
  it.skipIf(process.platform === 'win32').each(['org.demo;echo', "org.demo'$(echo)`echo`", 'org.demo*\\n'])(
    'keeps the name %s as text',
    async (name) => {
      const files = { 'packages.list': `${name} 10000 0 /data/user/0/${name} default:targetSdkVersion=35 none\n` };
      const { script } = await scriptFor([name, `${name}.gone`], 0, files);
      expect(execFileSync('sh', { input: script }).toString().split('\n')).toEqual([
        `Not restored: /b/user/${name}`,
        `Not restored: /b/user_de/${name}`,
        `Not restored: user 0 does not have ${name}.gone`,
        '',
      ]);
    },
  );

  it.each(['..', '../../system'])(
    'restores nothing for the name %s, which would lead to another folder',
    async (name) => {
      const files = { 'packages.list': `${name} 10000 0 /data/user/0/${name} default:targetSdkVersion=35 none\n` };
      expect((await scriptFor([name], 0, files)).script).toMatch(/^printf .*is no name for a folder'$/);
    },
  );

  it("shows the loader's warnings", async () => {
    const { warned } = await scriptFor([], 11, without(written(35), 'users/11/package-restrictions.xml'));
    expect(warned).toEqual([expect.stringContaining('package-restrictions.xml')]);
  });

  it('refuses a phone from before Android 8', async () => {
    await expect(scriptFor(['android'], 0, pull(new Device({ apiLevel: 25 })))).rejects.toThrow('Android 8');
  });
});

describe('moving SSAIDs', () => {
  async function move(apps, [oldFiles, oldUserId], [newFiles, newUserId]) {
    const code = recipe('Moving SSAIDs to another phone', { apps, '[oldUserId, newUserId]': [oldUserId, newUserId] });
    const files = { ...pulledTo('old-phone', oldFiles), ...pulledTo('new-phone', newFiles) };
    const { printed, warned } = await run(code, files);

    const table = existsSync('ssaid.new.xml') ? readFileSync('ssaid.new.xml') : undefined;
    const { device } = deviceFromFiles({ ...newFiles, [`users/${newUserId}/settings_ssaid.xml`]: table });
    const [report, ...commands] = printed;
    return { report, commands, warned, table, device };
  }

  function idsOn(device, keys) {
    const idOf = ([name, userId]) => device.androidId(name, { userId: Number(userId) });
    return Object.fromEntries(keys.map((key) => [key, idOf(key.split('/'))]));
  }

  /** API 29's files, which are text, with the work profile as user 12, and one app under a name that API 35's lack. */
  function otherPhone() {
    const renamed = Object.entries(written(29)).map(([path, bytes]) => [
      path.replace('users/11', 'users/12'),
      bytes
        .toString()
        .replace('<user id="11"', '<user id="12"')
        .replace('name="1110001"', 'name="1210001"')
        .replaceAll('org.demo.preloaded', 'org.demo.other'),
    ]);
    return Object.fromEntries(renamed);
  }

  it('moves an id between work profiles with different user ids, and reports an app that the new phone lacks', async () => {
    const moved = await move(['org.demo.one', 'org.demo.other'], [otherPhone(), 12], [written(35), 11]);
    expect(moved.report).toEqual(['org.demo.one: moved', 'org.demo.other: not moved: the new user does not have it']);
    expect(moved.warned).toEqual([]);

    const expected = { ...idsRead(35), 'org.demo.one/11': idsRead(29)['org.demo.one/11'] };
    expect(expected).not.toEqual(idsRead(35));
    expect(idsOn(moved.device, Object.keys(expected))).toEqual(expected);
    expect(moved.commands).toEqual([
      'adb push ssaid.new.xml /data/local/tmp/ssaid.new.xml',
      expect.stringMatching(/su -c 'stop && cp \S+ \/data\/system\/users\/11\/settings_ssaid\.xml; rm \S+; start'/),
    ]);
  });

  it('moves one the other way, from binary XML into text', async () => {
    const { report, device } = await move(
      ['org.demo.one', 'org.demo.preloaded'],
      [written(35), 11],
      [otherPhone(), 12],
    );
    expect(report).toEqual(['org.demo.one: moved', 'org.demo.preloaded: not moved: the new user does not have it']);
    expect(device.androidId('org.demo.one', { userId: 12 })).toBe(idsRead(35)['org.demo.one/11']);
  });

  it('moves a shared user, a rotated key and an id that was never read, and leaves every other app alone', async () => {
    const apps = ['org.demo.s1', 'org.demo.s2', 'org.demo.rotated', 'org.demo.unread'];
    const { report, device } = await move(apps, [written(29), 0], [written(35), 0]);
    expect(report).toEqual(apps.map((name) => `${name}: moved`));

    const expected = idsRead(35);
    for (const name of apps) expected[`${name}/0`] = idsRead(29)[`${name}/0`];
    expect(idsOn(device, Object.keys(expected))).toEqual(expected);
  });

  it.each([
    ['org.demo.s1', 0, 0, /id of org.demo.s2, which shares/],
    ['org.demo.system', 0, 0, /system's uids/],
    ['org.demo.twice', 0, 10, /old user does not have it/],
    ['org.demo.kept', 0, 0, /new user does not have it/],
  ])('reports %s from user %i to %i, and gives no file and no command', async (name, oldUserId, newUserId, cause) => {
    const { report, table, commands } = await move([name], [written(29), oldUserId], [written(35), newUserId]);
    expect(report).toEqual([expect.stringMatching(cause)]);
    expect([table, commands]).toEqual([undefined, []]);
  });

  it.each([
    [12, 0, 'old-phone has no user 12'],
    [0, 12, 'new-phone has no user 12'],
  ])('says that a user is unknown, from user %i to %i', async (oldUserId, newUserId, cause) => {
    await expect(move(['org.demo.one'], [written(29), oldUserId], [written(35), newUserId])).rejects.toThrow(cause);
  });

  it('shows the warning, and reports the app, if the old copy lacks the table', async () => {
    const oldFiles = without(written(29), 'users/11/settings_ssaid.xml');
    const { report, warned } = await move(['org.demo.one'], [oldFiles, 11], [written(35), 11]);
    expect(report).toEqual([expect.stringMatching(/not moved.*unknown/)]);
    expect(warned).toEqual([expect.stringMatching(/^old-phone: .*settings_ssaid/)]);
  });

  it('moves the legacy id of Android 7', async () => {
    const packageName = 'org.demo.mail';
    const oldPhone = new Device({ apiLevel: 25, seed: 'old phone' });
    oldPhone.install({ packageName, certificates: ['aa'] });
    const { device, table } = await move([packageName], [pull(oldPhone), 0], [pull(newPhone()), 0]);
    expect(device.androidId(packageName)).toBe(oldPhone.androidId(packageName));
    expect(parseSettings(table).settings.map(({ name }) => name)).toEqual(['userkey', '10211']);
  });
});

it('pipes the archive through cat on the phone, outside su, so that su has no terminal', () => {
  expect(/^adb exec-out "(.*)" \|/m.exec(PAGE)[1]).toMatch(/^su -c '[^']*' \| cat$/);
});
