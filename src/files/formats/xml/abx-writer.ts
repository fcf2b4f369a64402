import { TOKEN, TYPE, tokenOf, typeOf } from './abx-format.js';
import { AbxInput, type Pooled } from './abx-input.js';
import { AbxOutput } from './abx-output.js';
import type { AttributeEdit, NewElement, XmlEdits } from './output.js';

export function writeAbx(roots: readonly NewElement[]): Buffer {
  const output = new AbxOutput();
  output.record(TOKEN.START_DOCUMENT, TYPE.NULL);
  for (const root of roots) output.element(root);
  output.record(TOKEN.END_DOCUMENT, TYPE.NULL);
  return output.result();
}

function copyPooled({ text, start, end }: Pooled, input: AbxInput, output: AbxOutput): void {
  output.pooled(text, input.bytes.subarray(start, end));
}

function copyValue(type: number, input: AbxInput, output: AbxOutput): void {
  if (type === TYPE.POOLED) copyPooled(input.pooled(), input, output);
  else output.raw(input.bytes.subarray(input.skipValue(type), input.at));
}

function copyAttributes(edits: readonly AttributeEdit[], input: AbxInput, output: AbxOutput): void {
  let pending = edits;
  while (input.peek() >= 0 && tokenOf(input.peek()) === TOKEN.ATTRIBUTE) {
    const type = typeOf(input.peek());
    input.at++;
    const name = input.pooled();
    const edit = pending.find(({ replaces }) => replaces === name.text);
    if (edit === undefined) {
      output.record(TOKEN.ATTRIBUTE, type);
      copyPooled(name, input, output);
      copyValue(type, input, output);
    } else {
      input.skipValue(type);
      output.attribute(edit.name, edit.value, type === TYPE.POOLED);
      pending = pending.filter((other) => other !== edit);
    }
  }
  for (const { name, value } of pending) output.attribute(name, value);
}

/**
 * Copies a document that a cursor has checked, record by record. A splice would not do: a new name in the middle
 * shifts the pool index of every later one.
 */
export function editAbx(bytes: Buffer, edits: XmlEdits): Buffer {
  const input = new AbxInput(bytes);
  const output = new AbxOutput();
  for (let record = input.peek(); record >= 0; record = input.peek()) {
    const offset = input.at++;
    const child = edits.children.get(offset);
    if (child !== undefined) output.element(child);
    output.record(tokenOf(record), typeOf(record));
    copyValue(typeOf(record), input, output);
    if (tokenOf(record) === TOKEN.START_TAG) copyAttributes(edits.attributes.get(offset) ?? [], input, output);
  }
  return output.result();
}
