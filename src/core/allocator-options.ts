import { DEFAULT_API_LEVEL, type ReleaseOptions, checkApiLevel } from './api-level.js';
import { checkArray, checkInteger, checkOptions, optional } from './check.js';

/** How an allocator starts. */
export interface AllocatorOptions extends ReleaseOptions {
  /** The ids that are taken, as an array or a set. Repeats do no harm. */
  readonly used?: Iterable<number> | undefined;
}

export function checkAllocatorOptions(options: unknown, lastId: number): { apiLevel: number; used: number[] } {
  const { apiLevel, used = [] } = checkOptions(options, ['apiLevel', 'used']);
  const isIterable = typeof used === 'object' && used !== null && Symbol.iterator in used;
  return {
    apiLevel: optional(apiLevel, 'apiLevel', checkApiLevel) ?? DEFAULT_API_LEVEL,
    used: checkArray(isIterable ? [...(used as Iterable<unknown>)] : used, 'used', (id, name) =>
      checkInteger(id, name, 0, lastId),
    ),
  };
}
