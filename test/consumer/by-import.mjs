import assert from 'node:assert/strict';
import { Device, uidToName } from 'android-identity';
import { formatPackagesList, parsePackagesList } from 'android-identity/files';
import { adbShell } from 'android-identity/shell';
import * as uid from 'android-identity/uid';

assert.equal(uid.uidToName, uidToName);
assert.equal(uidToName(1410106), 'u14_a106');
assert.equal(parsePackagesList(formatPackagesList(new Device()))[0].appId, 1000);
assert.equal(adbShell(new Device(), 'pm list packages').stdout, 'package:android\n');
