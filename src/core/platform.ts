/** The package of the Android framework. It runs under the system uid, and owns the settings that no app wrote. */
export const PLATFORM_PACKAGE = 'android';
