import { createHmac } from 'node:crypto';

export interface RandomState {
  readonly seed: string;
  /** The number of draws so far. */
  readonly position: number;
}

/** Draw `n` is HMAC-SHA256 of `n` in decimal, keyed with the seed. Stored snapshots depend on that formula. */
export class RandomSource {
  readonly #seed: string;
  #position: number;

  constructor({ seed, position }: RandomState) {
    this.#seed = seed;
    this.#position = position;
  }

  /** The next 32 bytes, as 64 lower-case hex digits. */
  nextHex(): string {
    const draw = createHmac('sha256', this.#seed).update(String(this.#position)).digest('hex');
    this.#position++;
    return draw;
  }

  save(): RandomState {
    return { seed: this.#seed, position: this.#position };
  }
}
