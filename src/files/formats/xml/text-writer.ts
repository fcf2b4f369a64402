import { DONE, START } from './cursor.js';
import { escapeLoneSurrogates, escapeXml } from './entities.js';
import type { AttributeValue, NewElement, XmlEdits } from './output.js';
import { type Span, TextCursor, documentStart } from './text-cursor.js';

const NOT_SPACE_OR_TAB = /[^ \t]/;

function formatAttribute(name: string, value: AttributeValue): string {
  return `${name}="${escapeXml(String(value))}"`;
}

function formatElement({ name, attributes, children = [] }: NewElement, indent: string, newline: string): string {
  const formatted = Object.entries(attributes).map(([key, value]) => formatAttribute(key, value));
  const tag = [name, ...formatted].join(' ');
  if (children.length === 0) return `${indent}<${tag} />${newline}`;
  const content = children.map((child) => formatElement(child, `${indent}  `, newline)).join('');
  return `${indent}<${tag}>${newline}${content}${indent}</${name}>${newline}`;
}

export function writeTextXml(roots: readonly NewElement[]): Buffer {
  const declaration = "<?xml version='1.0' encoding='utf-8' standalone='yes' ?>\n";
  return Buffer.from(declaration + roots.map((root) => formatElement(root, '', '\n')).join(''));
}

/** Text that replaces a span of the source document. */
interface Splice extends Span {
  readonly text: string;
}

function attributeSplices(cursor: TextCursor, edits: XmlEdits): Splice[] {
  const attributeEdits = edits.attributes.get(cursor.offset) ?? [];
  return attributeEdits.map(({ replaces, name, value }) => {
    const { start, end } = cursor.spanOf(replaces);
    const attribute = formatAttribute(name, value);
    const isNew = start === end;
    return { start, end, text: isNew ? ` ${attribute}` : attribute };
  });
}

/** Returns the indentation before a tag, or an empty string if the tag is not the first thing on its line. */
function indentOf(source: string, tagStart: number): string {
  const lineStart = source.lastIndexOf('\n', tagStart) + 1;
  const before = source.slice(lineStart, tagStart);
  return NOT_SPACE_OR_TAB.test(before) ? '' : before;
}

/**
 * Returns the text edit that inserts a new child before the current end tag, or an empty list if `edits` has no child
 * for that tag. The child uses the file's line ending, and is indented like the previous start tag.
 */
function childSplices({ source, offset, name }: TextCursor, lastStartTag: number, edits: XmlEdits): Splice[] {
  const child = edits.children.get(offset);
  if (child === undefined) return [];
  const newline = source.includes('\r\n') ? '\r\n' : '\n';
  const text = formatElement(child, indentOf(source, lastStartTag), newline);

  const isInEmptyElement = source.startsWith('/>', offset);
  if (!isInEmptyElement) return [{ start: offset, end: offset, text }];
  // An empty element such as `<a/>` must be expanded to `<a>…</a>` to hold the child.
  return [{ start: offset, end: offset + '/>'.length, text: `>${newline}${text}</${name}>` }];
}

/** Returns the splices for all the edits, sorted by offset. */
function splicesFor(cursor: TextCursor, edits: XmlEdits): Splice[] {
  const splices: Splice[] = [];
  let lastStartTag = 0;
  for (let step = cursor.next(); step !== DONE; step = cursor.next()) {
    if (step === START) {
      lastStartTag = cursor.offset;
      splices.push(...attributeSplices(cursor, edits));
    } else {
      splices.push(...childSplices(cursor, lastStartTag, edits));
    }
  }
  return splices.sort((a, b) => a.start - b.start);
}

/**
 * Applies edits to text XML, and leaves the rest of the XML unchanged. As Android requires, the result is UTF-8 and has
 * no shell prompts or other text around the XML.
 */
export function editTextXml(source: string, edits: XmlEdits): Buffer {
  const cursor = new TextCursor(source);
  const splices = splicesFor(cursor, edits);

  let result = source.startsWith('\uFEFF') ? '\uFEFF' : '';
  let copiedUpTo = documentStart(source);
  for (const { start, end, text } of splices) {
    result += source.slice(copiedUpTo, start) + text;
    copiedUpTo = end;
  }
  result += source.slice(copiedUpTo, cursor.documentEnd);
  return Buffer.from(escapeLoneSurrogates(result));
}
