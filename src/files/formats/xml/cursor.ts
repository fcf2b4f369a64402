import { isHex } from '../../../core/bytes.js';
import { INT32_MAX, INT32_MIN, show } from '../../../core/check.js';
import { MAX_PARTS, tooMany } from '../../input/limits.js';

export const START = 0;
export const END = 1;
export const DONE = 2;
export type Step = typeof START | typeof END | typeof DONE;

/** Whether a file is text XML, or the binary XML that Android writes from API 31. */
export type XmlEncoding = 'text' | 'abx';

const MAX_DEPTH = 256;
/**
 * An attribute with an all-digit name, such as `1000="x"`, counts as this many attributes toward the limit of
 * `MAX_PARTS` per document. The reason is memory: such a key can make a JavaScript object 12 kB larger. Valid XML has
 * no such names.
 */
const COST_OF_NUMERIC_NAME = 500;

/** A decimal integer, such as `10106` or `-1`. Ten digits are enough for any 32-bit number. */
const INTEGER = /^-?\d{1,10}$/;
const TRUE_OR_FALSE = /^(?:true|false)$/i;
const ALL_DIGITS = /^\d+$/;
const DIGIT_NINE = 0x39;

/** Whether a name is all digits. Testing the first character rules out nearly every name faster than the regex. */
function isNumeric(name: string): boolean {
  return name.charCodeAt(0) <= DIGIT_NINE && ALL_DIGITS.test(name);
}

function setOwnProperty(record: Record<string, string>, name: string, value: string): void {
  if (name === '__proto__') {
    // Plain assignment to `__proto__` would set the object's prototype instead of creating a property.
    Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
  } else {
    record[name] = value;
  }
}

/**
 * Steps through the tags of a text or binary XML document, and validates its structure on the way. Attributes are
 * decoded only on request, which keeps a large packages.xml fast to read.
 */
export abstract class XmlCursor {
  abstract readonly encoding: XmlEncoding;
  /** The whole document: a string for text XML, or the bytes of binary XML (ABX). */
  abstract readonly source: string | Uint8Array;
  /** The element name of the current tag. */
  name = '';
  /** Where the current tag starts. */
  offset = 0;
  /** Whether the cursor collects character data in `text`. */
  keepsText = false;
  /** The character data between the previous tag and the current one. */
  text = '';
  protected attributeCount = 0;
  /** The names of the open elements, outermost first. */
  readonly #open: string[] = [];
  #elements = 0;
  #otherNodes = 0;
  #attributesKept = 0;

  /** Moves to the next tag. An empty element such as `<a/>` returns `START`, and then `END` on the next call. */
  abstract next(): Step;
  /** Throws a `FormatError`, by default at the current tag. */
  abstract fail(reason: string, offset?: number): never;
  protected abstract attributeName(index: number): string;
  protected abstract attributeHasName(index: number, name: string): boolean;
  /** Returns the value of the attribute at `index`, or `undefined` if it has ABX's null type. */
  protected abstract attributeValue(index: number): string | undefined;

  /** The number of open elements: 1 at the start tag of a root, and 0 at its end tag. */
  get depth(): number {
    return this.#open.length;
  }

  /**
   * Moves to the next descendant of an element, and returns true. If none is left, it moves to the element's end tag
   * and returns false.
   * `depth` says which element: pass the value that `cursor.depth` had at its start tag, such as 1 for a root.
   */
  nextInside(depth: number): boolean {
    let step = this.next();
    while (step === END && this.depth >= depth) step = this.next();
    return step === START;
  }

  /**
   * Moves to the next direct child of an element, and returns true. Returns false if none is left.
   * `depth` says which element: pass the value that `cursor.depth` had at its start tag, such as 1 for a root.
   */
  nextChild(depth: number): boolean {
    while (this.nextInside(depth)) {
      if (this.depth === depth + 1) return true;
    }
    return false;
  }

  /**
   * Throws if the document exceeds a limit, such as the number of elements or attributes. It reads to the end and
   * stores nothing, but counts every attribute as if it were stored.
   */
  checkLimits(): void {
    while (this.next() !== DONE) this.#countKeptAttributes(this.attributeCount);
  }

  attribute(name: string): string | undefined {
    const index = this.attributeIndex(name);
    return index < 0 ? undefined : this.attributeValue(index);
  }

  integer(name: string): number | undefined {
    const text = this.attribute(name);
    if (text === undefined) return undefined;

    const value = Number(text);
    if (!INTEGER.test(text) || value < INT32_MIN || value > INT32_MAX) this.#failValue('a 32-bit integer', name, text);
    // "-0" must give 0, and not JavaScript's negative zero.
    return value === 0 ? 0 : value;
  }

  boolean(name: string): boolean | undefined {
    const text = this.attribute(name);
    if (text === undefined) return undefined;
    if (!TRUE_OR_FALSE.test(text)) this.#failValue('true or false', name, text);
    return text.toLowerCase() === 'true';
  }

  /** Returns an attribute that holds bytes, as lower-case hex. */
  hex(name: string): string | undefined {
    const text = this.attribute(name);
    if (text === undefined) return undefined;
    if (!isHex(text)) this.#failValue('hex', name, text);
    return text.toLowerCase();
  }

  failMissing(attribute: string): never {
    this.fail(`<${this.name}> has no ${attribute}`);
  }

  /**
   * Returns the current tag's attributes, or `undefined` if it has none. An attribute with ABX's null type is omitted.
   */
  attributes(): Record<string, string> | undefined {
    if (this.attributeCount === 0) return undefined;
    this.#countKeptAttributes(this.attributeCount);

    const attributes: Record<string, string> = {};
    for (let index = 0; index < this.attributeCount; index++) {
      const name = this.attributeName(index);
      const value = this.attributeValue(index);
      if (Object.hasOwn(attributes, name)) this.#failRepeated(name);
      if (value === undefined) continue;
      if (isNumeric(name)) this.#countKeptAttributes(COST_OF_NUMERIC_NAME);
      setOwnProperty(attributes, name, value);
    }
    return attributes;
  }

  /** Returns the index of the named attribute in the current tag, or -1 if there is no such attribute. */
  protected attributeIndex(name: string): number {
    let found = -1;
    for (let index = 0; index < this.attributeCount; index++) {
      if (!this.attributeHasName(index, name)) continue;
      if (found >= 0) this.#failRepeated(name);
      found = index;
    }
    return found;
  }

  /** Counts one more attribute of the current tag, and returns its index. Throws if the tag has too many. */
  protected addAttribute(): number {
    if (this.attributeCount === MAX_PARTS) this.fail(tooMany('attributes'));
    const index = this.attributeCount;
    this.attributeCount++;
    return index;
  }

  /** Counts a node that is not an element, such as a comment or a piece of text, and throws if there are too many. */
  protected countOtherNode(): void {
    this.#otherNodes++;
    if (this.#otherNodes > MAX_PARTS) this.fail(tooMany('comments and pieces of text'));
  }

  protected openElement(name: string): Step {
    this.#open.push(name);
    if (this.depth > MAX_DEPTH) this.fail(`elements are nested deeper than the limit of ${MAX_DEPTH}`);
    this.#elements++;
    if (this.#elements > MAX_PARTS) this.fail(tooMany('elements'));
    this.name = name;
    return START;
  }

  protected closeElement(name: string): Step {
    const open = this.#open.pop();
    if (name !== open) {
      const expected = open === undefined ? 'no end tag' : `the end tag of ${show(open)}`;
      this.fail(`expected ${expected}, got that of ${show(name)}`);
    }
    this.name = name;
    this.attributeCount = 0;
    return END;
  }

  protected finish(): Step {
    const open = this.#open.at(-1);
    if (open !== undefined) this.fail(`the input is cut short: the element ${show(open)} is never closed`);
    if (this.#elements === 0) this.fail('expected XML, got no element');
    return DONE;
  }

  #countKeptAttributes(count: number): void {
    this.#attributesKept += count;
    if (this.#attributesKept > MAX_PARTS) this.fail(tooMany('attributes'));
  }

  #failValue(expected: string, name: string, text: string): never {
    this.fail(`expected ${expected} in ${name} of <${this.name}>, got ${show(text)}`);
  }

  #failRepeated(name: string): never {
    this.fail(`the element ${show(this.name)} has the attribute ${show(name)} twice`);
  }
}
