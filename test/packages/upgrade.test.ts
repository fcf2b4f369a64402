// The rules are those that Android's own services show in the upgrade traces. These cases pin each side of them.
import { expect, it } from 'vitest';
import { nameOf, play } from '../support/script.js';

it.each([
  [27, 'install x a>b', ['aa']],
  [26, 'install x a>b; upgrade 27', ['aa']],
  [27, 'install x a>b; upgrade 28', ['bb']],
  [19, 'install x a>b>c; upgrade 26; upgrade 35', ['cc']],
  [27, 'install x a>b; install x a; upgrade 28', ['aa']],
  [27, 'image x a>b; install x a>b>c; upgrade 28; uninstall x', ['bb']],
])('from API %i, `%s` leaves the signer %j', (apiLevel, script, certificates) => {
  expect(play(apiLevel, script).device.packages.get(nameOf('x')).certificates).toEqual(certificates);
});

it.each([
  ['install x a>b; upgrade 28; install x a', 'INSTALL_FAILED_UPDATE_INCOMPATIBLE'],
  ['install x a>b; upgrade 28; install x b', 'ok'],
  ['install x a>b; uninstall x keep; upgrade 28; install x a', 'ok'],
  ['install x a>b; uninstall x keep; upgrade 28; upgrade 29; install x b', 'INSTALL_FAILED_UPDATE_INCOMPATIBLE'],
])('from API 27, `%s` gives %s', (script, result) => {
  expect(play(27, script).result).toBe(result);
});

it('keeps the ANDROID_ID of an app whose rotation an upgrade reads, even if the app has yet to read it', () => {
  const idAfter = (script) => play(27, script).device.androidId(nameOf('x'));
  expect(idAfter('install x a>b; upgrade 28')).toBe(idAfter('install x a'));
});

it.each([
  [35, 'install x @ max32; uninstall x keep; install x', 'ok'],
  [36, 'install x @ max32; uninstall x keep; install x', 'INSTALL_FAILED_UID_CHANGED'],
  [37, 'install x @ max32; uninstall x 0 keep; uninstall x keep; install x', 'INSTALL_FAILED_UID_CHANGED'],
  [36, 'install x @ max32; uninstall x keep; install x @ max32', 'ok'],
  [36, 'install x @ max32; uninstall x keep; reboot; install x', 'ok'],
  [36, 'install x @ max32; uninstall x keep; reboot; uninstall x keep; install x', 'ok'],
  [35, 'install x @ max32; uninstall x keep; upgrade 36; install x', 'ok'],
])('on API %i, the kept data of an app that was leaving in `%s` gives %s', (apiLevel, script, result) => {
  expect(play(apiLevel, script).result).toBe(result);
});
