import { DEFAULT_API_LEVEL, type ReleaseOptions, checkApiLevel } from './api-level.js';
import { checkArray, checkOptions, optional } from './check.js';
import { integer } from './shape.js';

/** The options for constructing an `AppIdAllocator` or a `UserIdAllocator`. */
export interface AllocatorOptions extends ReleaseOptions {
  /** The ids that are already in use, as an array or a set. Duplicates are allowed. */
  readonly used?: Iterable<number> | undefined;
}

function isIterableObject(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

export function checkAllocatorOptions(options: unknown, lastId: number): { apiLevel: number; used: number[] } {
  const { apiLevel, used = [] } = checkOptions(options, ['apiLevel', 'used']);
  const level = optional(apiLevel, 'apiLevel', checkApiLevel) ?? DEFAULT_API_LEVEL;
  const ids = isIterableObject(used) ? [...used] : used;
  return { apiLevel: level, used: checkArray(ids, 'used', integer(0, lastId)) };
}
