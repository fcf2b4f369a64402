export const ORIGINS = ['model', 'files', 'adb', 'bugreport'] as const;

/** Where a device came from. Any but the model's own was loaded, and can have gaps and oddities. */
export type Origin = (typeof ORIGINS)[number];
