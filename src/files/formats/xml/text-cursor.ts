// Reads text XML as Android writes it, which is not always well-formed: it can have several root elements, control
// characters or an unescaped ampersand.
import { show } from '../../../core/check.js';
import { FormatError } from '../../input/format-error.js';
import { checkLineCount, checkOccurrences } from '../../input/limits.js';
import { lineNumberAt, splitLines } from '../../input/lines.js';
import { type Step, XmlCursor, type XmlEncoding } from './cursor.js';
import { unescapeXml } from './entities.js';

const TAB = 0x09;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const SLASH = 0x2f;
const EQUALS = 0x3d;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const BANG = 0x21;
const QUESTION_MARK = 0x3f;

const FIRST_NON_ASCII = 128;
const ASCII_NAME_CHARACTER = /[\w.:-]/;
/**
 * A lookup table by character code: 1 if the character matches `ASCII_NAME_CHARACTER`, and otherwise 0. It is faster
 * than running the regex on every character of every name.
 */
const IS_NAME_CHARACTER = Uint8Array.from({ length: FIRST_NON_ASCII }, (_, code) =>
  ASCII_NAME_CHARACTER.test(String.fromCharCode(code)) ? 1 : 0,
);
/** CR, CRLF, or the doubled CR that `adb shell` makes on Windows. */
const CR_LINE_ENDINGS = /\r+\n?/g;
const LINE_BREAK = /[\r\n]/;
/** How many characters of the input an error message may quote. */
const EXCERPT_LENGTH = 100;

// Four offsets are stored for each attribute, in this order. They all go in one flat array, to avoid allocating an
// object per attribute.
const NAME_START = 0;
const NAME_END = 1;
const VALUE_START = 2;
const VALUE_END = 3;
const OFFSETS_PER_ATTRIBUTE = 4;

/** A part of the source, from `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

function skipSpace(source: string, from: number): number {
  let at = from;
  while (at < source.length) {
    const code = source.charCodeAt(at);
    if (code !== SPACE && code !== LINE_FEED && code !== CARRIAGE_RETURN && code !== TAB) break;
    at++;
  }
  return at;
}

function skipName(source: string, from: number): number {
  let at = from;
  while (at < source.length) {
    const code = source.charCodeAt(at);
    if (code < FIRST_NON_ASCII && IS_NAME_CHARACTER[code] === 0) break;
    at++;
  }
  return at;
}

function withPlainNewlines(text: string): string {
  return text.includes('\r') ? text.replace(CR_LINE_ENDINGS, '\n') : text;
}

/** Returns the offset at which the XML starts, after any byte-order mark, shell prompts or messages from adb. */
export function documentStart(source: string): number {
  for (const line of splitLines(source)) {
    if (line.text.startsWith('<')) return source.indexOf('<', line.start);
    if (line.isContent()) line.failExpecting('XML');
  }
  return source.length;
}

export class TextCursor extends XmlCursor {
  override readonly encoding: XmlEncoding = 'text';
  override readonly source: string;
  /**
   * The offset at which the XML ends, before any trailing shell prompt. Valid only once the cursor has reached the end.
   */
  documentEnd: number;
  #at: number;
  #isInEmptyElement = false;
  readonly #offsets: number[] = [];

  constructor(source: string) {
    super();
    checkLineCount(source);
    checkOccurrences(source, '&', 'entity references');
    this.source = source;
    this.documentEnd = source.length;
    this.#at = documentStart(source);
  }

  override next(): Step {
    const { source } = this;
    this.text = '';
    if (this.#isInEmptyElement) {
      this.#isInEmptyElement = false;
      this.offset = this.#at - '/>'.length;
      return this.closeElement(this.name);
    }
    for (;;) {
      this.#readText();
      const start = this.#at;
      this.offset = start;
      if (start === source.length) return this.finish();

      const marker = source.charCodeAt(start + 1);
      if (marker === SLASH) return this.#readEndTag(start);
      if (marker !== BANG && marker !== QUESTION_MARK) return this.#readStartTag(start);
      this.countOtherNode();
      this.#at = this.#skipMarkup(start);
    }
  }

  override fail(reason: string, offset: number = this.offset): never {
    throw new FormatError(reason, { line: lineNumberAt(this.source, offset) });
  }

  /**
   * Returns the span of `name="value"` in the current start tag. If the attribute is absent, it returns an empty span
   * at the offset where a new attribute should be inserted.
   */
  spanOf(name: string): Span {
    const index = this.attributeIndex(name);
    if (index >= 0) return { start: this.#offsetOf(index, NAME_START), end: this.#afterClosingQuote(index) };

    const afterTagName = this.offset + '<'.length + this.name.length;
    const end = this.attributeCount === 0 ? afterTagName : this.#afterClosingQuote(this.attributeCount - 1);
    return { start: end, end };
  }

  protected override attributeName(index: number): string {
    return this.source.slice(this.#offsetOf(index, NAME_START), this.#offsetOf(index, NAME_END));
  }

  protected override attributeHasName(index: number, name: string): boolean {
    const start = this.#offsetOf(index, NAME_START);
    const length = this.#offsetOf(index, NAME_END) - start;
    return length === name.length && this.source.startsWith(name, start);
  }

  protected override attributeValue(index: number): string {
    const raw = this.source.slice(this.#offsetOf(index, VALUE_START), this.#offsetOf(index, VALUE_END));
    const hasLineBreak = raw.includes('\n') || raw.includes('\r');
    if (!hasLineBreak) return unescapeXml(raw);
    // XML reads a raw line break in a value as a space.
    return unescapeXml(withPlainNewlines(raw).replaceAll('\n', ' '));
  }

  #offsetOf(index: number, which: number): number {
    return this.#offsets[index * OFFSETS_PER_ATTRIBUTE + which] ?? 0;
  }

  #afterClosingQuote(index: number): number {
    return this.#offsetOf(index, VALUE_END) + 1;
  }

  #unexpected(what: string, at: number): never {
    if (at >= this.source.length) this.fail(`the input is cut short: expected ${what}`, at);
    const [restOfLine] = this.source.slice(at, at + EXCERPT_LENGTH).split(LINE_BREAK, 1);
    this.fail(`expected ${what}, got ${show(restOfLine)}`, at);
  }

  /** Advances to the next `<` or the end of the input. If `keepsText` is set, it adds the character data to `text`. */
  #readText(): void {
    const { source } = this;
    let end = skipSpace(source, this.#at);
    if (end < source.length && source.charCodeAt(end) !== LESS_THAN) {
      if (this.depth === 0) return this.#skipClosingPrompts(end);
      end = source.indexOf('<', end);
      if (end < 0) end = source.length;
    }
    if (this.keepsText) this.text += unescapeXml(withPlainNewlines(source.slice(this.#at, end)));
    this.#at = end;
  }

  /** Skips the text after the last root element. Only terminal noise such as a shell prompt is allowed there. */
  #skipClosingPrompts(start: number): void {
    for (const line of splitLines(this.source, this.#at)) {
      if (line.isContent()) line.failExpecting('an element or the end of the input');
    }
    this.documentEnd = start;
    this.#at = this.source.length;
  }

  #readStartTag(start: number): Step {
    const { source } = this;
    const nameEnd = skipName(source, start + 1);
    if (nameEnd === start + 1) this.#unexpected('an element name', nameEnd);

    this.attributeCount = 0;
    let end = nameEnd;
    for (;;) {
      const at = skipSpace(source, end);
      const code = source.charCodeAt(at);
      const isEmptyElement = code === SLASH && source.charCodeAt(at + 1) === GREATER_THAN;
      if (code === GREATER_THAN || isEmptyElement) {
        this.#isInEmptyElement = isEmptyElement;
        this.#at = at + (isEmptyElement ? '/>'.length : '>'.length);
        return this.openElement(source.slice(start + 1, nameEnd));
      }
      if (at === end) this.#unexpected('a space or the end of the tag', at);
      end = this.#readAttribute(at);
    }
  }

  /** Records the offsets of the attribute that begins at `start`, and returns the offset just after it. */
  #readAttribute(start: number): number {
    const { source } = this;
    const nameEnd = skipName(source, start);
    if (nameEnd === start) this.#unexpected('an attribute or the end of the tag', start);
    const equals = skipSpace(source, nameEnd);
    if (source.charCodeAt(equals) !== EQUALS) this.#unexpected('"=" after the attribute name', equals);

    const open = skipSpace(source, equals + 1);
    const quote = source.charCodeAt(open);
    if (quote !== QUOTE && quote !== APOSTROPHE) this.#unexpected('a value in quotes', open);
    const close = source.indexOf(quote === QUOTE ? '"' : "'", open + 1);
    if (close < 0) this.#unexpected('a closing quote', source.length);

    const index = this.addAttribute();
    const first = index * OFFSETS_PER_ATTRIBUTE;
    const offsets = this.#offsets;
    offsets[first + NAME_START] = start;
    offsets[first + NAME_END] = nameEnd;
    offsets[first + VALUE_START] = open + 1;
    offsets[first + VALUE_END] = close;
    return close + 1;
  }

  #readEndTag(start: number): Step {
    const nameStart = start + '</'.length;
    const nameEnd = skipName(this.source, nameStart);
    const close = skipSpace(this.source, nameEnd);
    if (this.source.charCodeAt(close) !== GREATER_THAN) this.#unexpected('">"', close);
    this.#at = close + 1;
    return this.closeElement(this.source.slice(nameStart, nameEnd));
  }

  /** Returns the offset just after the next occurrence of `terminator`. */
  #after(terminator: string, from: number): number {
    const at = this.source.indexOf(terminator, from);
    if (at < 0) this.#unexpected(show(terminator), this.source.length);
    return at + terminator.length;
  }

  /**
   * Returns the offset just after the processing instruction, comment, DOCTYPE or CDATA section at `start`. If
   * `keepsText` is set, the content of a CDATA section is appended to `text`. The other three are skipped.
   */
  #skipMarkup(start: number): number {
    const { source } = this;
    if (source.startsWith('<?', start)) return this.#after('?>', start + '<?'.length);
    if (source.startsWith('<!--', start)) return this.#skipComment(start);
    if (this.depth === 0 && source.startsWith('<!DOCTYPE', start)) return this.#skipDoctype(start);
    if (this.depth > 0 && source.startsWith('<![CDATA[', start)) return this.#readCdata(start);
    this.#unexpected('an element or a comment', start);
  }

  #skipComment(start: number): number {
    return this.#after('-->', start + '<!--'.length);
  }

  #readCdata(start: number): number {
    const end = this.#after(']]>', start);
    if (this.keepsText) {
      const content = this.source.slice(start + '<![CDATA['.length, end - ']]>'.length);
      this.text += withPlainNewlines(content);
    }
    return end;
  }

  /**
   * Returns the offset just after a DOCTYPE. It can contain nested `<…>` declarations, so angle brackets are counted,
   * except inside quotes and comments.
   */
  #skipDoctype(start: number): number {
    const { source } = this;
    let unclosed = 0;
    let at = start;
    while (at < source.length) {
      const character = source.charAt(at);
      if (character === '"' || character === "'") {
        at = this.#after(character, at + 1);
      } else if (source.startsWith('<!--', at)) {
        at = this.#skipComment(at);
      } else {
        if (character === '<') unclosed++;
        if (character === '>') unclosed--;
        at++;
        if (unclosed === 0) return at;
      }
    }
    this.#unexpected('the end of the DOCTYPE', source.length);
  }
}
