/** The framework's own package. It runs as the system, and owns the settings that no app wrote. */
export const PLATFORM_PACKAGE = 'android';
