import { createHmac } from 'node:crypto';

export interface RandomState {
  readonly seed: string;
  /** The number of draws so far. */
  readonly position: number;
}

/**
 * A deterministic source of random bytes. Draw number `n` is the HMAC-SHA256 of `n` in decimal, keyed with the seed.
 * Stored snapshots depend on this formula.
 */
export class RandomSource {
  readonly #seed: string;
  #position: number;

  constructor({ seed, position }: RandomState) {
    this.#seed = seed;
    this.#position = position;
  }

  /** The next 32 bytes, as 64 lower-case hex digits. */
  nextHex(): string {
    const draw = this.hexOf(String(this.#position));
    this.#position++;
    return draw;
  }

  /** Returns the HMAC-SHA256 of `text`, keyed with the seed, in hex. It does not advance the position. */
  hexOf(text: string): string {
    return createHmac('sha256', this.#seed).update(text).digest('hex');
  }

  save(): RandomState {
    return { seed: this.#seed, position: this.#position };
  }
}
