import type { Input } from '../../input/input.js';
import { MIB } from '../../input/limits.js';
import { START, type XmlCursor } from './cursor.js';
import { cursorOver, openXml } from './document.js';

/** An element, in the same shape for text and binary XML. */
export interface XmlElement {
  readonly name: string;
  /** Typed ABX values are in the text form that Android gives them. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly XmlElement[];
  /** The element's own character data, joined. Empty if that is only the white space of the layout. */
  readonly text: string;
}

// Most elements have no children, and sharing the empty parts saves much of a large tree's memory.
const NO_ATTRIBUTES: XmlElement['attributes'] = Object.freeze({});
const NO_CHILDREN: XmlElement['children'] = Object.freeze([]);

/** Building a tree is slow, so a document of this size is walked once before, to refuse it quickly if it has too many parts. */
const CHECK_FIRST_ABOVE = 10 * MIB;

const NOT_WHITE_SPACE = /[^ \t\r\n]/;

/** Whether an element's text is only the white space that lays out the file. */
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
 * Reads text XML or Android's binary XML (ABX), and returns its roots: a settings file has two.
 *
 * - Text may have several roots, control characters and a stray `&`. An entity that a DOCTYPE declares is left as written.
 * - In ABX, strings may be in standard UTF-8 or in Java's modified form. The result leaves out attributes that have no
 *   value, ignorable white space and, as Android does, an attribute that follows no start tag.
 * - In ABX, a cut, bytes after the end, an end tag with the wrong name, and an attribute that a tag has twice are errors,
 *   though Android's own parser passes over them.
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
