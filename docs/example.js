// Installs apps for two users and prints the identity that each one gets. `npm start` runs it.
import { Device, uidToName } from 'android-identity';

const device = new Device({ apiLevel: 35, seed: 'example' });
const second = device.createUser({ name: 'Second' });

const packageNames = ['org.demo.mail', 'org.demo.maps'];
for (const packageName of packageNames) {
  device.install({ packageName });
  device.installExisting(packageName, { userId: second.id });
}

const rows = [];
for (const userId of [0, second.id]) {
  for (const packageName of packageNames) {
    const uid = device.uidOf(packageName, { userId });
    rows.push({
      userId,
      packageName,
      uid,
      name: uidToName(uid),
      ANDROID_ID: device.androidId(packageName, { userId }),
    });
  }
}
console.table(rows);
