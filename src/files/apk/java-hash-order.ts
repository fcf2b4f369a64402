// The order in which Java's hash tables give back their keys, which decides the order of an APK's v1 signers.
import { ALL_BUT_SIGN_BIT, javaHashCode } from '../../uid/java-int.js';

const LOAD_FACTOR = 0.75;
const MIN_HASH_MAP_CAPACITY = 16;
const FIRST_HASHTABLE_CAPACITY = 5;

/** The slot of a key in a HashMap of `size` keys. Keys that share a slot come in an order that is not modelled. */
export function hashMapSlot(key: string, size: number): number {
  const nextPowerOfTwo = 2 ** Math.ceil(Math.log2(size / LOAD_FACTOR));
  const capacity = Math.max(MIN_HASH_MAP_CAPACITY, nextPowerOfTwo);
  const hash = javaHashCode(key);
  const spreadHash = hash ^ (hash >>> 16);
  return spreadHash & (capacity - 1);
}

/** A Hashtable is walked from its last slot to its first, and within a slot from the newest key to the oldest. */
function walkHashtable(oldestFirst: readonly string[], capacity: number): string[] {
  const slotOf = (key: string): number => (javaHashCode(key) & ALL_BUT_SIGN_BIT) % capacity;
  return oldestFirst.toReversed().sort((a, b) => slotOf(b) - slotOf(a));
}

/** How a Hashtable gives back keys that were put in in this order. It holds `firstThreshold` keys before it first grows. */
export function inHashtableOrder(keys: readonly string[], firstThreshold: number): string[] {
  let held: string[] = [];
  let capacity = FIRST_HASHTABLE_CAPACITY;
  let threshold = firstThreshold;
  for (const key of keys) {
    if (held.length >= threshold) {
      // It grows by walking its keys into a new table.
      held = walkHashtable(held, capacity);
      capacity = 2 * capacity + 1;
      threshold = Math.floor(capacity * LOAD_FACTOR);
    }
    held.push(key);
  }
  return walkHashtable(held, capacity);
}
