import { expect, it } from 'vitest';
import { formatPs, parsePs } from '../../src/files/index.js';
import { APP, deviceOn, restored, thrown } from '../support/device.js';

function withApp() {
  const device = deviceOn(35);
  device.install({ packageName: APP });
  return device;
}

it.each([
  [undefined, APP],
  [':sync', `${APP}:sync`],
  [':sandboxed_process0:org.demo.Service:0', `${APP}:sandboxed_process0:org.demo.Service:0`],
  ['android.process.media', 'android.process.media'],
])('starts the process %s as %s', (processName, name) => {
  const device = withApp();
  expect(device.startProcess(APP, { processName }).processName).toBe(name);
  expect(parsePs(formatPs(restored(device)))).toMatchObject([{ name, uid: 10000 }]);
  device.uninstall(APP);
  expect(device.processes.list()).toEqual([]);
});

it.each([
  ['', RangeError],
  [':', RangeError],
  ['a b', RangeError],
  [':a\nroot 1 init', RangeError],
  [5, TypeError],
])('refuses the name %j, and uses up no pid or isolated uid', (processName, errorClass) => {
  const device = withApp();
  expect(thrown(() => device.startProcess(APP, { processName, isolated: true }))).toBeInstanceOf(errorClass);
  expect(device).toEqual(withApp());
});
