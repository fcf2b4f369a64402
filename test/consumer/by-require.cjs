const assert = require('node:assert/strict');
const { Device, UserHandle } = require('android-identity');
const { auditSsaids } = require('android-identity/files');

assert.equal(UserHandle.getUid(14, 10106), 1410106);
assert.deepEqual(auditSsaids(new Device()), []);
// Both ways of loading must give one Device class, or a device from one would be refused by the other.
import('android-identity').then((imported) => assert.equal(imported.Device, Device));
