import { asBuffer } from '../../../core/bytes.js';
import { show } from '../../../core/check.js';
import { checkInput, decodeText } from '../../input/decode.js';
import { AbxCursor } from './abx-cursor.js';
import { isAbx } from './abx-input.js';
import type { XmlCursor } from './cursor.js';
import { TextCursor } from './text-cursor.js';

/** A cursor at the start of decoded text, or of the bytes of ABX. */
export function cursorOver(source: XmlCursor['source']): XmlCursor {
  return typeof source === 'string' ? new TextCursor(source) : new AbxCursor(asBuffer(source));
}

/** The content decides the encoding, never a file's name. */
export function openXml(input: unknown): XmlCursor {
  const checked = checkInput(input);
  return cursorOver(typeof checked !== 'string' && isAbx(checked) ? checked : decodeText(checked));
}

/** Hands the one root of that name to `read`, and checks the rest of the document. */
export function readRoot<T extends object>(input: unknown, name: string, read: (cursor: XmlCursor) => T): T {
  const cursor = openXml(input);
  let result: T | undefined;
  let otherRoot = '';
  while (cursor.nextChild(0)) {
    if (cursor.name !== name) otherRoot ||= cursor.name;
    else if (result === undefined) result = read(cursor);
    else cursor.fail(`expected one <${name}>, got a second; two files may have been joined`);
  }
  return result ?? cursor.fail(`expected the root <${name}>, got ${show(otherRoot)}`, 0);
}
