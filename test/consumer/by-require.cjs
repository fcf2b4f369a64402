const assert = require('node:assert/strict');
const { sep } = require('node:path');
const { Device, UserHandle } = require('android-identity');

const hasLoaded = (folder) =>
  Object.keys(require.cache).some((path) => path.includes(`${sep}cjs${sep}${folder}${sep}`));
assert.deepEqual(['device', 'files', 'shell'].map(hasLoaded), [true, false, false]);

const { auditSsaids } = require('android-identity/files');
const { adbShell } = require('android-identity/shell');

assert.equal(UserHandle.getUid(14, 10106), 1410106);
assert.deepEqual(auditSsaids(new Device()), []);
assert.equal(adbShell(new Device(), 'am get-current-user').stdout, '0\n');
// Both ways of loading must give one Device class, or a device from one would be refused by the other.
import('android-identity').then((imported) => assert.equal(imported.Device, Device));
