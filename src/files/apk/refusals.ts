import { AndroidError } from '../../core/android-error.js';

/**
 * Android's limit on the number of signers, from API 34. It is applied here on every API level, since no real APK comes
 * close to it.
 */
const MAX_SIGNERS = 10;

export function refuseSignature(reason: string): never {
  throw new AndroidError('INSTALL_PARSE_FAILED_NO_CERTIFICATES', reason);
}

export function checkSignerCount(count: number): void {
  if (count > MAX_SIGNERS) refuseSignature(`the APK has more signers than the limit of ${MAX_SIGNERS}`);
}
