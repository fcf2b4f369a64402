// What in-bundles.mjs bundles: all the entry points, and the parts that need Node's own modules.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Device, uidToName } from 'android-identity';
import { listAndroidIds, loadDevice, parseApk } from 'android-identity/files';
import { adbShell } from 'android-identity/shell';
import * as uid from 'android-identity/uid';

const device = new Device({ seed: 'bundle' });
device.install(parseApk(readFileSync(process.argv[2]), device));
assert.equal(uid.uidToName, uidToName);
assert.equal(uidToName(device.uidOf('org.demo.mail')), 'u0_a0');
assert.match(device.androidId('org.demo.mail'), /^[\da-f]{16}$/);
assert.equal(listAndroidIds(device).length, 2);
assert.equal(adbShell(device, 'pm list packages -3 -U').stdout, 'package:org.demo.mail uid:10000\n');
assert.rejects(loadDevice(process.argv[2]), /parseApk/).then(() => console.log('works'));
