// The body of the Jest tests. .ci/check-package puts the imports above it, in each style, so it declares none.
test('works in a sandbox, where built-in classes are not those of Node', async () => {
  const device = new Device({ seed: 'jest' });
  device.install(parseApk(readFileSync('app.apk'), device));
  expect(uidToName(device.uidOf('org.demo.mail'))).toBe('u0_a0');
  expect(Device.fromJSON(JSON.stringify(device))).toEqual(device);
  expect(new Device({ seed: 'jest' })).not.toEqual(device);
  expect(listAndroidIds(device)).toHaveLength(2);
  expect(adbShell(device, ['pm', 'list', 'packages', '-3']).stdout).toBe('package:org.demo.mail\n');
  await expect(loadDevice(pathToFileURL('app.apk'))).rejects.toThrow('parseApk');
});
