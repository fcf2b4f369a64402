// Reads XML as Android writes it, which is not always well-formed: several roots, control characters, a stray ampersand.
import { show } from '../../../core/check.js';
import { FormatError } from '../../input/format-error.js';
import { checkLineCount, checkOccurrences } from '../../input/limits.js';
import { splitLines } from '../../input/lines.js';
import { type Step, XmlCursor, type XmlEncoding } from './cursor.js';
import { unescapeXml } from './entities.js';

const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const SLASH = 0x2f;
const EQUALS = 0x3d;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const BANG = 0x21;
const QUESTION_MARK = 0x3f;

const IS_NAME_CHARACTER = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w.:-]/.test(String.fromCharCode(code))),
);
/** The numbers kept for each attribute: the start and end of its name, and of its value. */
const SPAN = 4;

function skipSpace(source: string, from: number): number {
  let at = from;
  while (at < source.length) {
    const code = source.charCodeAt(at);
    if (code !== 0x20 && code !== 0x0a && code !== 0x0d && code !== 0x09) break;
    at++;
  }
  return at;
}

function skipName(source: string, from: number): number {
  let at = from;
  while (at < source.length) {
    const code = source.charCodeAt(at);
    if (code < 128 && IS_NAME_CHARACTER[code] === 0) break;
    at++;
  }
  return at;
}

function withPlainNewlines(text: string): string {
  return text.includes('\r') ? text.replace(/\r+\n?/g, '\n') : text;
}

/** Where the XML starts, after any byte-order mark, prompt or remark of adb's. */
export function documentStart(source: string): number {
  for (const line of splitLines(source)) {
    if (line.text.startsWith('<')) return source.indexOf('<', line.start);
    if (line.isContent()) line.fail('XML');
  }
  return source.length;
}

export class TextCursor extends XmlCursor {
  override readonly encoding: XmlEncoding = 'text';
  override readonly source: string;
  #at: number;
  #isInEmptyElement = false;
  readonly #spans: number[] = [];

  constructor(source: string) {
    super();
    checkLineCount(source);
    checkOccurrences(source, '&', 'entity references');
    this.source = source;
    this.#at = documentStart(source);
  }

  override next(): Step {
    const { source } = this;
    this.text = '';
    if (this.#isInEmptyElement) {
      this.#isInEmptyElement = false;
      this.offset = this.#at - '/>'.length;
      return this.ended(this.name);
    }
    for (;;) {
      const start = (this.offset = this.#readText());
      if (start === source.length) return this.finished();
      const marker = source.charCodeAt(start + 1);
      if (marker === SLASH) return this.#readEndTag(start);
      if (marker !== BANG && marker !== QUESTION_MARK) return this.#readStartTag(start);
      this.passedOtherNode();
      this.#at = this.#skipMarkup(start);
    }
  }

  override fail(reason: string, offset: number = this.offset): never {
    let line = 1;
    for (let at = 0; at < offset; at++) if (this.source.charCodeAt(at) === 0x0a) line++;
    throw new FormatError(reason, { line });
  }

  /** Where `name="value"` stands in the current start tag; or, if it is absent, the empty place for a new attribute. */
  spanOf(name: string): readonly [start: number, end: number] {
    const index = this.attributeIndex(name);
    if (index >= 0) return [this.#span(index, 0), this.#span(index, 3) + 1];
    const end = this.attributeCount === 0 ? this.offset + this.name.length : this.#span(this.attributeCount - 1, 3);
    return [end + 1, end + 1];
  }

  protected override attributeName(index: number): string {
    return this.source.slice(this.#span(index, 0), this.#span(index, 1));
  }

  protected override attributeHasName(index: number, name: string): boolean {
    const start = this.#span(index, 0);
    return this.#span(index, 1) - start === name.length && this.source.startsWith(name, start);
  }

  protected override attributeValue(index: number): string {
    const raw = this.source.slice(this.#span(index, 2), this.#span(index, 3));
    // XML reads a raw line break in a value as a space.
    return unescapeXml(withPlainNewlines(raw).replaceAll('\n', ' '));
  }

  #span(index: number, part: number): number {
    return this.#spans[index * SPAN + part] ?? 0;
  }

  #unexpected(what: string, at: number): never {
    if (at >= this.source.length) this.fail(`the input is cut short: expected ${what}`, at);
    this.fail(`expected ${what}, got ${show(this.source.slice(at, at + 100).split(/[\r\n]/, 1)[0])}`, at);
  }

  /** Passes the character data, and returns where it ends. */
  #readText(): number {
    const { source } = this;
    let end = skipSpace(source, this.#at);
    if (end < source.length && source.charCodeAt(end) !== LESS_THAN) {
      if (this.depth === 0) this.#unexpected('an element or the end of the input', end);
      end = source.indexOf('<', end);
      if (end < 0) end = source.length;
    }
    if (this.keepsText) this.text += unescapeXml(withPlainNewlines(source.slice(this.#at, end)));
    return (this.#at = end);
  }

  #readStartTag(start: number): Step {
    const { source } = this;
    const nameEnd = skipName(source, start + 1);
    if (nameEnd === start + 1) this.#unexpected('an element name', nameEnd);
    this.attributeCount = 0;
    for (let end = nameEnd; ;) {
      const at = skipSpace(source, end);
      const code = source.charCodeAt(at);
      this.#isInEmptyElement = code === SLASH && source.charCodeAt(at + 1) === GREATER_THAN;
      if (code === GREATER_THAN || this.#isInEmptyElement) {
        this.#at = code === SLASH ? at + 2 : at + 1;
        return this.started(source.slice(start + 1, nameEnd));
      }
      if (at === end) this.#unexpected('a space or the end of the tag', at);
      end = this.#readAttribute(at);
    }
  }

  /** Notes where the attribute is, and returns where it ends. */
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

    const spans = this.#spans;
    const first = this.addAttribute() * SPAN;
    spans[first] = start;
    spans[first + 1] = nameEnd;
    spans[first + 2] = open + 1;
    spans[first + 3] = close;
    return close + 1;
  }

  #readEndTag(start: number): Step {
    const nameEnd = skipName(this.source, start + 2);
    const close = skipSpace(this.source, nameEnd);
    if (this.source.charCodeAt(close) !== GREATER_THAN) this.#unexpected('">"', close);
    this.#at = close + 1;
    return this.ended(this.source.slice(start + 2, nameEnd));
  }

  #after(terminator: string, from: number): number {
    const at = this.source.indexOf(terminator, from);
    return at < 0 ? this.#unexpected(show(terminator), this.source.length) : at + terminator.length;
  }

  /** Passes a processing instruction, comment, CDATA section or DOCTYPE, and returns where it ends. */
  #skipMarkup(start: number): number {
    const { source } = this;
    if (source.startsWith('<?', start)) return this.#after('?>', start + 2);
    if (source.startsWith('<!--', start)) return this.#after('-->', start + 4);
    if (this.depth === 0 && source.startsWith('<!DOCTYPE', start)) return this.#skipDoctype(start);
    if (this.depth === 0 || !source.startsWith('<![CDATA[', start)) this.#unexpected('an element or a comment', start);
    const end = this.#after(']]>', start);
    if (this.keepsText) this.text += withPlainNewlines(source.slice(start + '<![CDATA['.length, end - ']]>'.length));
    return end;
  }

  #skipDoctype(start: number): number {
    const { source } = this;
    let unclosed = 0;
    for (let at = start; at < source.length; at++) {
      const character = source.charAt(at);
      if (character === '"' || character === "'") at = this.#after(character, at + 1) - 1;
      else if (source.startsWith('<!--', at)) at = this.#after('-->', at + 4) - 1;
      else if (character === '<') unclosed++;
      else if (character === '>' && --unclosed === 0) return at + 1;
    }
    this.#unexpected('the end of the DOCTYPE', source.length);
  }
}
