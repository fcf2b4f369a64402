// Models the iteration order of Java's HashMap and Hashtable, which determines the order of an APK's v1 signers.
import { ALL_BUT_SIGN_BIT, javaHashCode } from '../../uid/java-int.js';

const LOAD_FACTOR = 0.75;
const MIN_HASH_MAP_CAPACITY = 16;
const FIRST_HASHTABLE_CAPACITY = 5;

/**
 * Returns the bucket index of `key` in a Java HashMap that holds `size` keys. The order of the keys within one bucket
 * is not modelled.
 */
export function hashMapSlot(key: string, size: number): number {
  const nextPowerOfTwo = 2 ** Math.ceil(Math.log2(size / LOAD_FACTOR));
  const capacity = Math.max(MIN_HASH_MAP_CAPACITY, nextPowerOfTwo);
  const hash = javaHashCode(key);
  const spreadHash = hash ^ (hash >>> 16);
  return spreadHash & (capacity - 1);
}

/**
 * Sorts keys into a Hashtable's iteration order: from the last bucket to the first, and within a bucket from the newest
 * key to the oldest.
 */
function walkHashtable(oldestFirst: readonly string[], capacity: number): string[] {
  const slotOf = (key: string): number => (javaHashCode(key) & ALL_BUT_SIGN_BIT) % capacity;
  return oldestFirst.toReversed().sort((a, b) => slotOf(b) - slotOf(a));
}

/**
 * Simulates inserting `keys` into a Java Hashtable one by one, and returns them in the table's iteration order.
 * `firstThreshold` is the number of keys that the table can hold before it first grows.
 */
export function inHashtableOrder(keys: readonly string[], firstThreshold: number): string[] {
  let held: string[] = [];
  let capacity = FIRST_HASHTABLE_CAPACITY;
  let threshold = firstThreshold;
  for (const key of keys) {
    if (held.length >= threshold) {
      // To grow, a Hashtable reinserts its keys into a larger table, in iteration order.
      held = walkHashtable(held, capacity);
      capacity = 2 * capacity + 1;
      threshold = Math.floor(capacity * LOAD_FACTOR);
    }
    held.push(key);
  }
  return walkHashtable(held, capacity);
}
