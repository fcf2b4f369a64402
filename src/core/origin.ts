export const ORIGINS = ['model', 'files', 'adb', 'bugreport'] as const;

/**
 * Where a device came from. `'model'` is a fake device. The others are loaded from a real device, so their data can be
 * incomplete or irregular.
 */
export type Origin = (typeof ORIGINS)[number];
