// Installs apps for two users and prints the identity that each one gets. `npm start` runs it.
import { Device, uidToName } from 'android-identity';

const device = new Device({ apiLevel: 35, seed: 'example' });
const users = [0, device.createUser({ name: 'Second' }).id];

const rows = [];
for (const userId of users) {
  for (const packageName of ['org.demo.mail', 'org.demo.maps']) {
    device.install({ packageName }, { userId });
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
