// Models validateName of the package parser.
import { AndroidError } from '../core/android-error.js';
import { expected } from '../core/check.js';
import { PLATFORM_PACKAGE } from '../core/platform.js';
import type { NameRules, PackageRules } from './rules.js';

/** What the name should have been, if it is not. Empty parts, as in `a..b`, pass on Android too. */
function unmetRule(name: string, rules: NameRules): string | undefined {
  if (/[^\w.]|(?:^|\.)[\d_]/.test(name)) return 'parts of ASCII letters, digits and _, each starting with a letter';
  if (!name.includes('.')) return 'at least one dot';
  if (name.length > rules.maxLength) return `at most ${rules.maxLength} characters`;
  return rules.isFileName && (name === '.' || name === '..') ? 'a valid file name' : undefined;
}

/** Whether some release accepts the name. */
export function isPackageName(name: string): boolean {
  return name === PLATFORM_PACKAGE || unmetRule(name, { isFileName: false, maxLength: Infinity }) === undefined;
}

export function checkNames(packageName: string, sharedUserId: string | undefined, rules: PackageRules): void {
  if (packageName === PLATFORM_PACKAGE) {
    throw new AndroidError(
      'INSTALL_FAILED_DUPLICATE_PACKAGE',
      `"${PLATFORM_PACKAGE}" is the framework itself; to set its signer, give the device platformCertificates`,
    );
  }
  const forPackage = unmetRule(packageName, rules.packageName);
  if (forPackage !== undefined) {
    throw new AndroidError('INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME', expected('packageName', forPackage, packageName));
  }
  const forSharedUser = sharedUserId === undefined ? undefined : unmetRule(sharedUserId, rules.sharedUserName);
  if (forSharedUser !== undefined) {
    throw new AndroidError(
      'INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID',
      expected('sharedUserId', forSharedUser, sharedUserId),
    );
  }
}
