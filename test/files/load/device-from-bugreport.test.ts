import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { FormatError, deviceFromBugreport, listAndroidIds } from '../../../src/files/index.js';
import { names, outcome, thrown } from '../../support/device.js';
import { TIMEOUT, USER_DUMP, before, bugreport, packageDump } from '../../support/dumps.js';
import { swept, upTo } from '../../support/random.js';
import { vector } from '../../support/vectors.js';
import { zip } from '../../support/zip.js';

const MAIL = 'org.demo.mail';
const UPDATED = 'org.demo.updated';

describe('deviceFromBugreport', () => {
  const REPORT = bugreport(34);
  const text = REPORT.toString();
  const ZIPPED = zip({ 'bugreport-x.txt': REPORT });
  const healthy = deviceFromBugreport(REPORT);

  it.each([19, 23, 34])('has the release, packages, users, limit and legacy ids of API %i', (level) => {
    const { device, warnings } = deviceFromBugreport(bugreport(level));
    expect([warnings, device.apiLevel, names(device)]).toEqual([[], level, ['android', MAIL, UPDATED]]);
    expect([0, 150].map((userId) => device.androidId('android', { userId }))).toEqual(['123456789abcdef', 'a']);
    expect([1, 2].map(() => outcome(device, () => device.createUser()))).toEqual([
      'ok',
      'USER_OPERATION_ERROR_MAX_USERS',
    ]);
    expect(listAndroidIds(device)[1].source).toBe(level < 26 ? 'legacy' : 'unknown');
  });

  it('falls back on the property for the limit, lets an option win, and words what is missing for a report', () => {
    const report = bugreport(34, { users: before(USER_DUMP, '  Max users') });
    const codes = [{}, { maxUsers: 9 }]
      .map((options) => deviceFromBugreport(report, options).device)
      .map((device) => outcome(device, () => device.createUser()));
    expect(codes).toEqual(['USER_OPERATION_ERROR_MAX_USERS', 'ok']);
    expect(() => healthy.device.androidId(MAIL)).toThrow(/MISSING_DATA.*bug report/);
  });

  it.each([
    ['a string', text],
    ...[1, 9_999, 10_000, 10_001].map((count) => [
      `a log with ${count} lines that are almost a title`,
      bugreport(34, {
        log: `${' ------ SYSTEM PROPERTIES\n'.repeat(count)}------ DUMPSYS (\nDUMP OF SERVICE package:\n`,
      }),
    ]),
    ['doubled CR under a prompt', `C:\\>adb bugreport\n${text}`.replaceAll('\n', '\r\r\n')],
    ['CR alone', text.replaceAll('\n', '\r')],
    ['UTF-16LE', Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
    ['a zip', zip({ 'version.txt': '2.0', 'dumpstate_board.txt': '', 'a.txt': REPORT, 'main_entry.txt': 'a.txt' })],
    [
      'a zip by name',
      zip({ 'dumpstate_log.txt': '', 'x/bugreport-a.txt': REPORT, '__MACOSX/x/bugreport-a.txt': '' }, { wide: true }),
    ],
    ['a zip of one text', zip({ 'report.txt': REPORT, 'logs.zip': zip({ 'a.txt': '' }) })],
    ["Samsung's zip", zip({ 'log/dumpState_G991_2026.log': REPORT, 'log/dumpstate_board.txt': '', 'log/a.log': '' })],
    ['a zip with backslashes', zip({ 'logs\\bugreport-a.txt': REPORT, 'logs\\dumpstate_board.txt': 'board' })],
    ['a zip in which it has no extension', zip({ 'notes.txt': 'notes', 'CASE 7\\REPORT': REPORT })],
    ['a stored zip within a zip', zip({ 'a.bin': zip({ a: REPORT }, { stored: true }) })],
    ['a zip within a zip', zip({ 'x.zip': ZIPPED })],
    ['a zip within a zip, beside a text', zip({ 'bugreport-notes.txt': 'notes', 'bugreport-x.zip': ZIPPED })],
    [
      'a zip within a zip, beside logs',
      zip({ 'logs.zip': zip({ 'a.txt': '' }), 'a.txt': '', 'bugreport-x.zip': ZIPPED }),
    ],
  ])('is the same as %s', (_, input) => {
    expect(deviceFromBugreport(input)).toEqual(healthy);
  });

  it.each([
    ['true', true],
    ['1', true],
    ['false', false],
  ])('takes the property low_ram of %s to the device', (value, lowRam) => {
    const report = bugreport(29).toString().replace('[fw.max_users]', `[ro.config.low_ram]: [${value}]\n$&`);
    const { device } = deviceFromBugreport(report);
    // On API 29, a device with low RAM has room for one user alone.
    expect([device.toJSON().userConfig.lowRam, device.users.supportsMultipleUsers()]).toEqual([lowRam, !lowRam]);
  });

  it('warns of a name that an editor saved in a code page', () => {
    expect(deviceFromBugreport(Buffer.from(text, 'latin1')).warnings).toEqual([
      expect.stringMatching(/user 150 .*a name that is not UTF-8/),
    ]);
  });

  it('is an error or a warning wherever it is cut', () => {
    const silent = [];
    const text = bugreport(34, { packages: packageDump(34, '', true) }).toString();
    for (const end of swept(upTo(text.indexOf('--------- 0.1s was the duration of dumpsys user')), 200)) {
      try {
        const { device, warnings } = deviceFromBugreport(text.slice(0, end));
        if (
          warnings.length === 0 ||
          names(device).length < 3 ||
          !['123456789abcdef', undefined].includes(device.settings.legacyAndroidId(0))
        )
          silent.push(end);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
      }
    }
    expect(silent).toEqual([]);
  });

  it('gives one warning for a cut that takes two sections, and none where the release has no settings to dump', () => {
    expect(deviceFromBugreport(before(text, 'Historical install')).warnings).toEqual([
      expect.stringMatching(/user is missing or cut short.*new, full report.*settings/),
    ]);
    expect(
      deviceFromBugreport(
        bugreport(22)
          .toString()
          .replace(/DUMP OF SERVICE settings[^]*?---\n/, ''),
      ).warnings,
    ).toEqual([]);
  });

  it.each([
    ['Dumpstate info: id=1 args=/system/bin/dumpstate bugreport_mode=BUGREPORT_TELEPHONY\n', ''],
    ['Dumpstate info: id=1 args=/system/bin/dumpstate extra_options=bugreportwifi\n', ''],
    ['', '== dumpstate: done (id 1)\n'],
  ])('asks for a full report in place of one with %j%j', (heading, end) => {
    const { message } = thrown(() =>
      deviceFromBugreport(`== dumpstate: 2026\n${heading}DUMP OF SERVICE wifi:\n${end}`),
    );
    expect(message).toMatch(/^(?!.*cut short).*telephony or Wi-Fi.*full report/);
  });

  it('is an error or a warning where a section timed out', () => {
    const load = (sections) => deviceFromBugreport(bugreport(34, sections));
    expect(() => load({ packages: before(packageDump(34), '  Package [org.demo.kept') + TIMEOUT })).toThrow(
      /SERVICE package.*timed out/,
    );
    expect(load({ packages: packageDump(34) + TIMEOUT }).warnings).toEqual([expect.stringContaining('timed out')]);
    const { device, warnings } = load({ users: before(USER_DUMP, '  UserInfo{150') + TIMEOUT });
    expect([warnings, device.users.list().length]).toEqual([[expect.stringMatching(/SERVICE user.*timed out/)], 2]);
  });

  it.each(
    [
      [zip({ 'bugreport.txt': REPORT }).subarray(0, 500), /cut short/],
      [zip({ 'bugreport.txt': REPORT }, { claim: { flags: 1 } }), /encrypted/],
      [zip({ 'bugreport.txt': REPORT }, { claim: { crc: 1 } }), /checksum/],
      [zip({ 'bugreport.txt': REPORT }, { stored: true, claim: { method: 12 } }), /method 12/],
      [zip({ 'bugreport.txt': REPORT }, { claim: { size: 2 ** 30 + 1 } }), /limit of 1 GiB/],
      [new Uint8Array(2 ** 30 + 1), /limit of 1 GiB/],
      [zip({ 'bugreport-a.txt': REPORT, 'bugreport-b.txt': bugreport(30) }), /found both/],
      [zip({ 'inner.zip': '' }), /found none; unpack/],
      [zip({ 'bugreport.zip': zip({ 'bugreport.zip': ZIPPED }) }), /found none; unpack/],
      [zip({ 'bugreport.zip': ZIPPED }, { claim: { size: 2 ** 30 + 1 } }), /limit of 1 GiB/],
      [zip({ 'bugreport.zip': zip({ 'a.txt': REPORT }, { claim: { size: 2 ** 30 + 1 } }) }), /^bugreport.zip.*1 GiB/],
      [zip({ 'bugreport.zip': ZIPPED.subarray(0, 500) }), /^bugreport.zip.*cut short/],
      [zip({ 'bugreport.txt': REPORT }).toString(), /read as text/],
      [
        zip(
          upTo(17_000).map((index) => [`${index}`, '']),
          { stored: true },
        ),
        /more here than the search.*pass the report/,
      ],
      [gzipSync(REPORT), /gzip.*unpack/],
      [vector('apk/v1.apk'), /parseApk/],
      ['bugreport.zip', /loadDevice/],
    ].map(([input, cause]) => ({ input, cause })),
  )('refuses with $cause', ({ input, cause }) => {
    expect(thrown(() => deviceFromBugreport(input))).toMatchObject({
      name: 'FormatError',
      message: expect.stringMatching(cause),
    });
  });
});
