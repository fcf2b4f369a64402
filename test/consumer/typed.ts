import { AndroidError, Device, UserHandle, type UserInfo } from 'android-identity';
import { type LoadedDevice, loadDevice, parsePackagesXml } from 'android-identity/files';
import { type ShellResult, adbShell } from 'android-identity/shell';
import { selinuxLevel } from 'android-identity/uid';

const device = new Device({ apiLevel: 30, seed: undefined });
export const user: UserInfo = device.createUser({ type: 'managed' });
export const uid: number = UserHandle.getUid(user.id, 10106, device);
export const level: string = selinuxLevel(uid, device);
export const loaded: Promise<LoadedDevice> = loadDevice('pulled');
export const listed: ShellResult = adbShell(device, ['pm', 'list', 'users'] as const);
export const isFull = (error: unknown) =>
  error instanceof AndroidError && error.code === 'USER_OPERATION_ERROR_MAX_USERS';
for (const entry of parsePackagesXml('<packages/>').packages) device.install(entry);
device.on('package-added', ({ packageName }) => packageName.length);

// A number always has a description, and a name may have none.
export const owners = [uid].map(device.describeUid.bind(device)).map(({ packageNames }) => packageNames);
// @ts-expect-error: the result may be undefined
export const kind = device.describeUid('u0a211i7').kind;

// @ts-expect-error: there is no such type of user
device.createUser({ type: 'admin' });
// @ts-expect-error: a user event has no package
device.on('user-added', ({ packageName }) => packageName);
// @ts-expect-error: results are readonly
user.id = 11;

// With `--declaration`, the type of this result must have a name that the package exports.
export const ownership = (of: Device) => of.dataOwnership('org.demo');
