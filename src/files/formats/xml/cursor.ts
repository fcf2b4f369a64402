import { isHex } from '../../../core/bytes.js';
import { INT32_MAX, INT32_MIN, show } from '../../../core/check.js';
import { MAX_PARTS, tooMany } from '../../input/limits.js';

export const START = 0;
export const END = 1;
export const DONE = 2;
export type Step = typeof START | typeof END | typeof DONE;

export type XmlEncoding = 'text' | 'abx';

const MAX_DEPTH = 256;
/** An object takes such a name for an array index, and may set aside 12 kB for it. XML allows no such name. */
const COST_OF_NUMERIC_NAME = 500;

/**
 * Walks the tags of a document, text or binary, and checks all of its structure on the way. An attribute is decoded only
 * when it is asked for, which is what makes a large packages.xml cheap.
 */
export abstract class XmlCursor {
  abstract readonly encoding: XmlEncoding;
  /** The whole document: decoded text, or the bytes of ABX. */
  abstract readonly source: string | Uint8Array;
  /** The name in the current tag. */
  name = '';
  /** Where the current tag starts. */
  offset = 0;
  /** Set this to have `text` filled in. */
  keepsText = false;
  /** The character data between the tag before and this one. */
  text = '';
  protected attributeCount = 0;
  readonly #open: string[] = [];
  #elements = 0;
  #otherNodes = 0;
  #attributesKept = 0;

  /** Moves to the next tag. An empty element gives a start and an end. */
  abstract next(): Step;
  /** Throws a `FormatError`, by default at the current tag. */
  abstract fail(reason: string, offset?: number): never;
  protected abstract attributeName(index: number): string;
  protected abstract attributeHasName(index: number, name: string): boolean;
  /** `undefined` for the null type of ABX. */
  protected abstract attributeValue(index: number): string | undefined;

  /** The number of open elements: 1 at the start tag of a root, and 0 at its end tag. */
  get depth(): number {
    return this.#open.length;
  }

  /** Moves to the next start tag anywhere inside the element that is open at `depth`, or else to its end tag. */
  nextInside(depth: number): boolean {
    let step = this.next();
    while (step === END && this.depth >= depth) step = this.next();
    return step === START;
  }

  /** The same, passing over everything below the children. */
  nextChild(depth: number): boolean {
    while (this.nextInside(depth)) if (this.depth === depth + 1) return true;
    return false;
  }

  /** Walks to the end, keeping nothing, but counting the attributes as if each were kept. */
  checkLimits(): void {
    while (this.next() !== DONE) this.#keepAttributes(this.attributeCount);
  }

  attribute(name: string): string | undefined {
    const index = this.attributeIndex(name);
    return index < 0 ? undefined : this.attributeValue(index);
  }

  integer(name: string): number | undefined {
    const text = this.attribute(name);
    if (text === undefined) return undefined;
    const value = /^-?\d{1,10}$/.test(text) ? Number(text) : Infinity;
    if (value < INT32_MIN || value > INT32_MAX)
      this.fail(`expected a 32-bit integer in ${name} of <${this.name}>, got ${show(text)}`);
    return value + 0;
  }

  boolean(name: string): boolean | undefined {
    const text = this.attribute(name);
    if (text === undefined) return undefined;
    if (!/^(?:true|false)$/i.test(text))
      this.fail(`expected true or false in ${name} of <${this.name}>, got ${show(text)}`);
    return text.toLowerCase() === 'true';
  }

  /** Bytes, as lower-case hex. */
  hex(name: string): string | undefined {
    const text = this.attribute(name);
    if (text !== undefined && !isHex(text)) this.fail(`expected hex in ${name} of <${this.name}>, got ${show(text)}`);
    return text?.toLowerCase();
  }

  missing(attribute: string): never {
    this.fail(`<${this.name}> has no ${attribute}`);
  }

  /** `undefined` for an element that has none. */
  attributes(): Record<string, string> | undefined {
    if (this.attributeCount === 0) return undefined;
    this.#keepAttributes(this.attributeCount);
    const attributes: Record<string, string> = {};
    for (let index = 0; index < this.attributeCount; index++) {
      const name = this.attributeName(index);
      const value = this.attributeValue(index);
      if (Object.hasOwn(attributes, name)) this.#failRepeated(name);
      if (value === undefined) continue;
      if (name.charCodeAt(0) <= 0x39 && /^\d+$/.test(name)) this.#keepAttributes(COST_OF_NUMERIC_NAME);
      // Assigning to this one name would set the prototype.
      if (name === '__proto__')
        Object.defineProperty(attributes, name, { value, enumerable: true, writable: true, configurable: true });
      else attributes[name] = value;
    }
    return attributes;
  }

  protected attributeIndex(name: string): number {
    let found = -1;
    for (let index = 0; index < this.attributeCount; index++) {
      if (!this.attributeHasName(index, name)) continue;
      if (found >= 0) this.#failRepeated(name);
      found = index;
    }
    return found;
  }

  /** Makes room for one more attribute of the current tag, and returns its index. */
  protected addAttribute(): number {
    if (this.attributeCount === MAX_PARTS) this.fail(tooMany('attributes'));
    return this.attributeCount++;
  }

  /** Counts a comment, a piece of text or the like. */
  protected passedOtherNode(): void {
    if (++this.#otherNodes > MAX_PARTS) this.fail(tooMany('comments and pieces of text'));
  }

  protected started(name: string): Step {
    if (this.#open.push(name) > MAX_DEPTH) this.fail(`elements are nested deeper than the limit of ${MAX_DEPTH}`);
    if (++this.#elements > MAX_PARTS) this.fail(tooMany('elements'));
    this.name = name;
    return START;
  }

  protected ended(name: string): Step {
    const open = this.#open.pop();
    if (name !== open)
      this.fail(
        `expected ${open === undefined ? 'no end tag' : `the end tag of ${show(open)}`}, got that of ${show(name)}`,
      );
    this.name = name;
    this.attributeCount = 0;
    return END;
  }

  protected finished(): Step {
    const open = this.#open.at(-1);
    if (open !== undefined) this.fail(`the input is cut short: the element ${show(open)} is never closed`);
    if (this.#elements === 0) this.fail('expected XML, got no element');
    return DONE;
  }

  #keepAttributes(count: number): void {
    if ((this.#attributesKept += count) > MAX_PARTS) this.fail(tooMany('attributes'));
  }

  #failRepeated(name: string): never {
    this.fail(`the element ${show(this.name)} has the attribute ${show(name)} twice`);
  }
}
