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

/** Text that takes the place of a span of the source. */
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

/** The white space before a tag that starts its line. Empty for any other tag. */
function indentOf(source: string, tagStart: number): string {
  const lineStart = source.lastIndexOf('\n', tagStart) + 1;
  const before = source.slice(lineStart, tagStart);
  return NOT_SPACE_OR_TAB.test(before) ? '' : before;
}

/** The new child follows the file's line ending, and the indent of the last tag before it. */
function childSplices({ source, offset, name }: TextCursor, lastStartTag: number, edits: XmlEdits): Splice[] {
  const child = edits.children.get(offset);
  if (child === undefined) return [];
  const newline = source.includes('\r\n') ? '\r\n' : '\n';
  const text = formatElement(child, indentOf(source, lastStartTag), newline);

  const isInEmptyElement = source.startsWith('/>', offset);
  if (!isInEmptyElement) return [{ start: offset, end: offset, text }];
  // To have a child, `<a/>` must become `<a>` and `</a>`.
  return [{ start: offset, end: offset + '/>'.length, text: `>${newline}${text}</${name}>` }];
}

/** In the order of the source. */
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

/** Changes no character but those of the edits. The result is UTF-8 with nothing around the XML, as Android needs it. */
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
