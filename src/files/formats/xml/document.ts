import { asBuffer } from '../../../core/bytes.js';
import { show } from '../../../core/check.js';
import { checkInput, decodeText } from '../../input/decode.js';
import { AbxCursor } from './abx-cursor.js';
import { isAbx } from './abx-input.js';
import type { XmlCursor } from './cursor.js';
import { TextCursor } from './text-cursor.js';

/**
 * Returns a cursor at the start of a document. A string is read as text XML, and bytes are read as binary XML (ABX).
 */
export function cursorOver(source: XmlCursor['source']): XmlCursor {
  return typeof source === 'string' ? new TextCursor(source) : new AbxCursor(asBuffer(source));
}

/** Returns a cursor for text or binary XML. The encoding is detected from the content, never from a file name. */
export function openXml(input: unknown): XmlCursor {
  const checked = checkInput(input);
  if (typeof checked !== 'string' && isAbx(checked)) return new AbxCursor(checked);
  return new TextCursor(decodeText(checked));
}

/**
 * Finds the root element named `name`, calls `read` on it, and returns the result. Throws unless exactly one root
 * element has that name. The rest of the document is validated too.
 */
export function readRoot<T extends object>(input: unknown, name: string, read: (cursor: XmlCursor) => T): T {
  const cursor: XmlCursor = openXml(input);
  let result: T | undefined;
  let firstOtherRoot = '';
  while (cursor.nextChild(0)) {
    if (cursor.name === name) {
      if (result !== undefined) cursor.fail(`expected one <${name}>, got a second; two files may have been joined`);
      result = read(cursor);
    } else if (firstOtherRoot === '') {
      firstOtherRoot = cursor.name;
    }
  }

  if (result === undefined) cursor.fail(`expected the root <${name}>, got ${show(firstOtherRoot)}`, 0);
  return result;
}
