/**
 * Why an operation was refused. A code is named after Android's constant for that error, if there is one. The other
 * codes, such as `UNKNOWN_USER`, are this library's own.
 */
export type AndroidErrorCode =
  | 'DELETE_FAILED_INTERNAL_ERROR'
  | 'DELETE_FAILED_USER_RESTRICTED'
  | 'INSTALL_FAILED_DUPLICATE_PACKAGE'
  | 'INSTALL_FAILED_INSUFFICIENT_STORAGE'
  | 'INSTALL_FAILED_INVALID_URI'
  | 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE'
  | 'INSTALL_FAILED_UID_CHANGED'
  | 'INSTALL_FAILED_UPDATE_INCOMPATIBLE'
  | 'INSTALL_FAILED_USER_RESTRICTED'
  | 'INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME'
  | 'INSTALL_PARSE_FAILED_BAD_SHARED_USER_ID'
  | 'INSTALL_PARSE_FAILED_INCONSISTENT_CERTIFICATES'
  | 'INSTALL_PARSE_FAILED_NO_CERTIFICATES'
  | 'REMOVE_RESULT_ERROR_MAIN_USER_PERMANENT_ADMIN'
  | 'REMOVE_RESULT_ERROR_SYSTEM_USER'
  | 'REMOVE_RESULT_ERROR_USER_RESTRICTION'
  | 'USER_OPERATION_ERROR_DISABLED_USER'
  | 'USER_OPERATION_ERROR_FEATURE_UNSUPPORTED'
  | 'USER_OPERATION_ERROR_MAX_USERS'
  | 'USER_OPERATION_ERROR_PRIVATE_PROFILE'
  | 'USER_OPERATION_ERROR_UNKNOWN'
  | 'USER_OPERATION_ERROR_USER_RESTRICTED'
  | 'APP_ID_TAKEN'
  | 'DOWNGRADE_NOT_ALLOWED'
  | 'INVALID_USER_KEY'
  | 'MISSING_DATA'
  | 'NO_ISOLATED_UID_AVAILABLE'
  | 'NO_USER_ID_AVAILABLE'
  | 'PACKAGE_NOT_INSTALLED'
  | 'UNKNOWN_PROCESS'
  | 'UNKNOWN_USER'
  | 'UNSUPPORTED_USER_TYPE'
  | 'USER_ID_TAKEN';

/** The error for an operation that Android refuses. The device is unchanged. */
export class AndroidError extends Error {
  override readonly name: string = 'AndroidError';
  /** The cause, for programs to test. Codes are stable, whereas the message may be reworded. */
  readonly code: AndroidErrorCode;

  constructor(code: AndroidErrorCode, message: string) {
    super(`${code}: ${message}`);
    this.code = code;
  }
}

/** Runs `call` and returns its result. If it throws an `AndroidError`, that error is returned instead. */
export function attempt<T>(call: () => T): T | AndroidError {
  try {
    return call();
  } catch (error) {
    if (error instanceof AndroidError) return error;
    throw error;
  }
}
