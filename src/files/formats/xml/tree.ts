import type { Input } from '../../input/input.js';
import { MIB } from '../../input/limits.js';
import { START, type XmlCursor } from './cursor.js';
import { cursorOver, openXml } from './document.js';

/** An element, in the same shape for text and binary XML. */
export interface XmlElement {
  readonly name: string;
  /** The attributes by name. Typed values of binary XML (ABX) are converted to text in the same way as on Android. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly XmlElement[];
  /** The text directly inside the element, concatenated. Empty if it is only indentation and line breaks. */
  readonly text: string;
}

// Elements without attributes or children share these empty values. Most elements have no children, so this saves much
// of a large tree's memory.
const NO_ATTRIBUTES: XmlElement['attributes'] = Object.freeze({});
const NO_CHILDREN: XmlElement['children'] = Object.freeze([]);

/**
 * A document larger than this is checked against the limits before its tree is built. Building a tree is slow, so this
 * rejects an oversized document sooner.
 */
const CHECK_FIRST_ABOVE = 10 * MIB;

const NOT_WHITE_SPACE = /[^ \t\r\n]/;

/** Whether an element's text is only formatting white space, such as indentation and line breaks. */
function isLayout(text: string, hasChildren: boolean): boolean {
  if (NOT_WHITE_SPACE.test(text)) return false;
  return hasChildren || text.includes('\n');
}

/** Reads from the element's start tag to its end tag. The cursor's limit on depth bounds the recursion. */
export function readElement(cursor: XmlCursor): XmlElement {
  const { name } = cursor;
  const attributes = cursor.attributes() ?? NO_ATTRIBUTES;

  let children: XmlElement[] | undefined;
  let text = '';
  cursor.keepsText = true;
  while (cursor.next() === START) {
    text += cursor.text;
    children ??= [];
    children.push(readElement(cursor));
  }
  text += cursor.text;

  const hasChildren = children !== undefined;
  if (isLayout(text, hasChildren)) text = '';
  return { name, attributes, children: children ?? NO_CHILDREN, text };
}

/**
 * Parses text XML or Android's binary XML (ABX), and returns the root elements. There can be several: a settings file
 * has two.
 *
 * - Text XML may have control characters and an unescaped `&`. An entity that a DOCTYPE declares is left as written.
 * - In ABX, strings may be in standard UTF-8 or in Java's modified UTF-8. The result omits attributes that have no
 *   value, and ignorable white space. Like Android, it also omits an attribute that follows no start tag.
 * - In ABX, truncated input, bytes after the end, an end tag with the wrong name, and a duplicate attribute are errors,
 *   although Android's own parser accepts them.
 * @example parseXml('<a b="1">c</a>') // [{ name: 'a', attributes: { b: '1' }, children: [], text: 'c' }]
 * @throws FormatError
 */
export function parseXml(input: Input): readonly XmlElement[] {
  const cursor = openXml(input);
  if (cursor.source.length > CHECK_FIRST_ABOVE) cursorOver(cursor.source).checkLimits();
  const roots: XmlElement[] = [];
  while (cursor.next() === START) roots.push(readElement(cursor));
  return roots;
}
