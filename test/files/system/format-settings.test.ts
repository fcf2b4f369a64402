import { describe, expect, it } from 'vitest';
import { deviceFromFiles, formatSettings, parseSettings, parseXml } from '../../../src/files/index.js';
import { APP, deviceOn, outcome } from '../../support/device.js';
import { vector } from '../../support/vectors.js';

describe('formatSettings', () => {
  function read(apiLevel) {
    const device = deviceOn(apiLevel);
    device.install({ packageName: APP });
    return { device, ssaid: device.androidId(APP) };
  }

  it('writes an SSAID table byte for byte as Android does', () => {
    const device = deviceOn(34);
    for (let index = 0; index < 106; index++) device.install({ packageName: `org.demo.p${index}` });
    device.install({ packageName: 'com.example.app' });
    const ssaid = device.androidId('com.example.app');
    const android = vector('framework/abx/settings_ssaid.abx').toString('latin1');
    const expected = android.replace(/CB2F\w{60}/g, device.settings.userKey(0)).replaceAll('f3154ee66420d47c', ssaid);
    expect(Buffer.from(formatSettings(device, { table: 'ssaid' })).toString('latin1')).toBe(expected);
  });

  it.each([
    [25, 'text', 131, 1, false],
    [26, 'text', 145, 1, true],
    [29, 'text', 182, 1, true],
    [30, 'text', 191, 2, true],
    [31, 'abx', 204, 2, true],
    [34, 'abx', 220, 2, true],
    [35, 'abx', 226, 2, true],
  ])('writes the secure table of API %i', (apiLevel, encoding, version, roots, hasDefault) => {
    const { device } = read(apiLevel);
    const value = device.settings.legacyAndroidId(0);
    const bytes = formatSettings(device, { table: 'secure' });
    expect(parseSettings(bytes)).toMatchObject({
      encoding,
      version,
      settings: [{ name: 'android_id', value, defaultValue: hasDefault ? value : undefined }],
    });
    expect(parseXml(bytes)).toHaveLength(roots);
  });

  it('writes one tree in either encoding, and refuses bad arguments', () => {
    const { device } = read(35);
    expect(parseXml(formatSettings(device, { table: 'ssaid', encoding: 'text' }))).toEqual(
      parseXml(formatSettings(device, { table: 'ssaid' })),
    );
    expect(outcome(device, () => formatSettings(device, { table: 'ssaid', userId: 10 }))).toBe('UNKNOWN_USER');
    expect(() => formatSettings(device, { table: 'global' })).toThrow(RangeError);
    expect(() => formatSettings(device.toJSON(), { table: 'ssaid' })).toThrow(TypeError);
  });
});

it.each([29, 35])('gives the secure table of API %i the version that Android gave it', (apiLevel) => {
  const path = 'users/0/settings_secure.xml';
  const ours = formatSettings(deviceOn(apiLevel), { table: 'secure' });
  expect(parseSettings(ours).version).toBe(
    parseSettings(vector(`written/settings-${apiLevel}/system/${path}`)).version,
  );
  expect(deviceFromFiles({ [path]: ours }).device.apiLevel).toBe(apiLevel);
});
