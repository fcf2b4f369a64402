import { AndroidError } from '../../core/android-error.js';

/** From API 34, Android accepts at most this many signers. No real APK comes close to that number. */
const MAX_SIGNERS = 10;

export function refuseSignature(reason: string): never {
  throw new AndroidError('INSTALL_PARSE_FAILED_NO_CERTIFICATES', reason);
}

export function checkSignerCount(count: number): void {
  if (count > MAX_SIGNERS) refuseSignature(`the APK has more signers than the limit of ${MAX_SIGNERS}`);
}
