import assert from 'node:assert/strict';
import { Device, uidToName } from 'android-identity';
import { formatPackagesList, parsePackagesList } from 'android-identity/files';
import * as uid from 'android-identity/uid';

assert.equal(uid.uidToName, uidToName);
assert.equal(uidToName(1410106), 'u14_a106');
assert.equal(parsePackagesList(formatPackagesList(new Device()))[0].appId, 1000);
