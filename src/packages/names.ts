// Models validateName of the package parser.
import { AndroidError, type AndroidErrorCode } from '../core/android-error.js';
import { expected } from '../core/check.js';
import { PLATFORM_PACKAGE } from '../core/platform.js';
import type { NameRules, PackageRules } from './rules.js';

/** Matches a character that a name must not contain, such as the dash in `org.my-app`. */
const FORBIDDEN_CHARACTER = /[^\w.]/;
/** Matches a part of a name that starts with a digit or an underscore, as in `org.2048` or `_org.demo`. */
const PART_WITH_BAD_START = /(?:^|\.)[\d_]/;

const LOOSEST_RULES: NameRules = { isFileName: false, maxLength: Infinity };

/**
 * Describes the rule that the name breaks, for an error message, or returns `undefined` if the name is valid. Empty
 * parts, as in `a..b`, are valid, as they are on Android.
 */
function unmetRule(name: string, rules: NameRules): string | undefined {
  if (FORBIDDEN_CHARACTER.test(name) || PART_WITH_BAD_START.test(name)) {
    return 'parts of ASCII letters, digits and _, each starting with a letter';
  }
  if (!name.includes('.')) return 'at least one dot';
  if (name.length > rules.maxLength) return `at most ${rules.maxLength} characters`;
  if (rules.isFileName && (name === '.' || name === '..')) return 'a valid file name';
  return undefined;
}

/** Whether the name is a valid package name on at least one Android release. */
export function isPackageName(name: string): boolean {
  return name === PLATFORM_PACKAGE || unmetRule(name, LOOSEST_RULES) === undefined;
}

function checkName(code: AndroidErrorCode, field: string, name: string, rules: NameRules): void {
  const rule = unmetRule(name, rules);
  if (rule !== undefined) throw new AndroidError(code, expected(field, rule, name));
}

export function checkNames(packageName: string, sharedUserId: string | undefined, rules: PackageRules): void {
  if (packageName === PLATFORM_PACKAGE) {
    throw new AndroidError(
      'INSTALL_FAILED_DUPLICATE_PACKAGE',
      `"${PLATFORM_PACKAGE}" is the framework itself; to set its signer, give the device platformCertificates`,
    );
  }
  checkName('INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME', 'packageName', packageName, rules.packageName);
  if (sharedUserId !== undefined) {
    checkName('INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID', 'sharedUserId', sharedUserId, rules.sharedUserName);
  }
}
