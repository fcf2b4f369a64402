import { DONE, START } from './cursor.js';
import { escapeLoneSurrogates, escapeXml } from './entities.js';
import type { AttributeValue, NewElement, XmlEdits } from './output.js';
import { TextCursor, documentStart } from './text-cursor.js';

function formatAttribute(name: string, value: AttributeValue): string {
  return `${name}="${escapeXml(String(value))}"`;
}

function formatElement({ name, attributes, children = [] }: NewElement, indent: string, newline: string): string {
  const tag = [name, ...Object.entries(attributes).map((entry) => formatAttribute(...entry))].join(' ');
  if (children.length === 0) return `${indent}<${tag} />${newline}`;
  const content = children.map((child) => formatElement(child, `${indent}  `, newline)).join('');
  return `${indent}<${tag}>${newline}${content}${indent}</${name}>${newline}`;
}

export function writeTextXml(roots: readonly NewElement[]): Buffer {
  const declaration = "<?xml version='1.0' encoding='utf-8' standalone='yes' ?>\n";
  return Buffer.from(declaration + roots.map((root) => formatElement(root, '', '\n')).join(''));
}

interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

function attributeSplices(cursor: TextCursor, edits: XmlEdits): Splice[] {
  return (edits.attributes.get(cursor.offset) ?? []).map(({ replaces, name, value }) => {
    const [start, end] = cursor.spanOf(replaces);
    return { start, end, text: `${start === end ? ' ' : ''}${formatAttribute(name, value)}` };
  });
}

/** The new child follows the file's line ending, and the indent of the last tag before it. */
function childSplices({ source, offset, name }: TextCursor, lastStartTag: number, edits: XmlEdits): Splice[] {
  const child = edits.children.get(offset);
  if (child === undefined) return [];
  const newline = source.includes('\r\n') ? '\r\n' : '\n';
  const before = source.slice(source.lastIndexOf('\n', lastStartTag) + 1, lastStartTag);
  const text = formatElement(child, /[^ \t]/.test(before) ? '' : before, newline);
  if (!source.startsWith('/>', offset)) return [{ start: offset, end: offset, text }];
  return [{ start: offset, end: offset + '/>'.length, text: `>${newline}${text}</${name}>` }];
}

/** Changes no character but those of the edits. The result is UTF-8 with nothing above the XML, as Android needs it. */
export function editTextXml(source: string, edits: XmlEdits): Buffer {
  const cursor = new TextCursor(source);
  const splices: Splice[] = [];
  let lastStartTag = 0;
  for (let step = cursor.next(); step !== DONE; step = cursor.next()) {
    if (step === START) lastStartTag = cursor.offset;
    splices.push(...(step === START ? attributeSplices(cursor, edits) : childSplices(cursor, lastStartTag, edits)));
  }

  let result = source.startsWith('\uFEFF') ? '\uFEFF' : '';
  let copied = documentStart(source);
  for (const { start, end, text } of splices.sort((a, b) => a.start - b.start)) {
    result += source.slice(copied, start) + text;
    copied = end;
  }
  return Buffer.from(escapeLoneSurrogates(result + source.slice(copied)));
}
