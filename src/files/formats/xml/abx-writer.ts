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
  if (type === TYPE.POOLED) {
    copyPooled(input.pooled(), input, output);
  } else {
    const start = input.skipValue(type);
    output.raw(input.bytes.subarray(start, input.at));
  }
}

function copyAttributes(edits: readonly AttributeEdit[], input: AbxInput, output: AbxOutput): void {
  let pending = edits;
  while (input.isAtAttribute) {
    const type = typeOf(input.record());
    const name = input.pooled();
    const edit = pending.find(({ replaces }) => replaces === name.text);
    if (edit === undefined) {
      output.record(TOKEN.ATTRIBUTE, type);
      copyPooled(name, input, output);
      copyValue(type, input, output);
    } else {
      input.skipValue(type);
      if (type === TYPE.POOLED) output.pooledAttribute(edit.name, edit.value);
      else output.attribute(edit.name, edit.value);
      pending = pending.filter((other) => other !== edit);
    }
  }
  for (const { name, value } of pending) output.attribute(name, value);
}

/**
 * Applies edits to an ABX document by copying it record by record. A cursor must already have validated the document.
 * Splicing bytes in would not work, because a new pooled string shifts the pool index of every later one.
 */
export function editAbx(bytes: Buffer, edits: XmlEdits): Buffer {
  const input = new AbxInput(bytes);
  const output = new AbxOutput();
  while (!input.isDone) {
    const offset = input.at;
    const newChild = edits.children.get(offset);
    if (newChild !== undefined) output.element(newChild);

    const record = input.record();
    const token = tokenOf(record);
    const type = typeOf(record);
    output.record(token, type);
    // `copyAttributes` handles the attributes that follow a start tag, so an attribute here belongs to no element. It
    // is copied anyway: `copyPooled` copies its name, and `copyValue` its value.
    if (token === TOKEN.ATTRIBUTE) copyPooled(input.pooled(), input, output);
    copyValue(type, input, output);
    if (token === TOKEN.START_TAG) copyAttributes(edits.attributes.get(offset) ?? [], input, output);
  }
  return output.result();
}
