// Reads Android's binary XML (ABX), like BinaryXmlPullParser but more strictly. Android's parser silently accepts
// truncated input, data after the end of the document, an end tag with the wrong name, and a duplicate attribute. These
// are signs of damage, so this cursor throws for them.
import { TOKEN, TYPE, tokenOf, typeOf } from './abx-format.js';
import { AbxInput } from './abx-input.js';
import { type Step, XmlCursor, type XmlEncoding } from './cursor.js';
import { resolveEntity } from './entities.js';

function isDocumentMark(token: number): boolean {
  return token === TOKEN.START_DOCUMENT || token === TOKEN.END_DOCUMENT;
}

/**
 * Whether a record with this token holds a string. That is true for text, CDATA, an entity reference, white space, a
 * processing instruction, a comment and a DOCTYPE.
 */
function carriesString(token: number): boolean {
  return token >= TOKEN.TEXT && token <= TOKEN.DOCTYPE;
}

function isCharacterData(token: number): boolean {
  return token === TOKEN.TEXT || token === TOKEN.CDATA || token === TOKEN.ENTITY_REF;
}

export class AbxCursor extends XmlCursor {
  override readonly encoding: XmlEncoding = 'abx';
  override readonly source: Buffer;
  readonly #input: AbxInput;
  // Parallel arrays for the current tag's attributes: the name, the type and the value's byte offset of each.
  readonly #names: string[] = [];
  readonly #types: number[] = [];
  readonly #offsets: number[] = [];

  constructor(bytes: Buffer) {
    super();
    this.source = bytes;
    this.#input = new AbxInput(bytes);
  }

  override next(): Step {
    const input = this.#input;
    this.text = '';
    for (;;) {
      this.offset = input.at;
      if (input.isDone) return this.finish();

      const record = input.record();
      const token = tokenOf(record);
      const type = typeOf(record);
      if (token === TOKEN.START_TAG && type === TYPE.POOLED) return this.#readStartTag();
      if (token === TOKEN.END_TAG && type === TYPE.POOLED) return this.closeElement(input.pooled().text);
      this.countOtherNode();
      this.#readOther(token, type);
    }
  }

  override fail(reason: string, offset: number = this.offset): never {
    this.#input.fail(reason, offset);
  }

  // `integer` and `hex` are overridden for speed. If ABX already stores the value as an int or as bytes, they read it
  // directly, and skip the checks that the base class makes on text.

  override integer(name: string): number | undefined {
    const valueOffset = this.#valueOffsetOf(name, TYPE.INT);
    return valueOffset === undefined ? super.integer(name) : this.source.readInt32BE(valueOffset);
  }

  override hex(name: string): string | undefined {
    const valueOffset = this.#valueOffsetOf(name, TYPE.BYTES_HEX);
    if (valueOffset === undefined) return super.hex(name);
    const hex = this.#input.valueAt(TYPE.BYTES_HEX, valueOffset);
    // An empty value is an error, as it is in text XML. `super.hex` throws that error.
    return hex === '' ? super.hex(name) : hex;
  }

  protected override attributeName(index: number): string {
    return this.#names[index] ?? '';
  }

  protected override attributeHasName(index: number, name: string): boolean {
    return this.#names[index] === name;
  }

  protected override attributeValue(index: number): string | undefined {
    return this.#input.valueAt(this.#types[index] ?? TYPE.NULL, this.#offsets[index] ?? 0);
  }

  /** Returns the byte offset of an attribute's value, or `undefined` if the attribute is absent or has another type. */
  #valueOffsetOf(name: string, type: number): number | undefined {
    const index = this.attributeIndex(name);
    return index >= 0 && this.#types[index] === type ? this.#offsets[index] : undefined;
  }

  #readStartTag(): Step {
    const input = this.#input;
    const name = input.pooled().text;
    this.attributeCount = 0;
    while (input.isAtAttribute) {
      const type = typeOf(input.record());
      const index = this.addAttribute();
      this.#names[index] = input.pooled().text;
      this.#types[index] = type;
      this.#offsets[index] = input.skipValue(type);
    }
    return this.openElement(name);
  }

  /** Reads a record that is not a tag. */
  #readOther(token: number, type: number): void {
    const input = this.#input;
    if (token === TOKEN.ATTRIBUTE) {
      // An attribute that does not follow a start tag belongs to no element. Android drops it, but still adds its
      // strings to the string pool.
      input.pooled();
      input.skipValue(type);
      return;
    }

    if (isDocumentMark(token) && type === TYPE.NULL) {
      const isEarlyEnd = token === TOKEN.END_DOCUMENT && (this.depth > 0 || !input.isDone);
      if (isEarlyEnd) this.fail('the document ends in the middle of the input');
      return;
    }

    const isStringOrNull = type === TYPE.STRING || type === TYPE.NULL;
    if (!carriesString(token) || !isStringOrNull) {
      this.fail(`token ${token} with type ${type} is not a record that can stand here`);
    }
    const valueOffset = input.skipValue(type);
    if (this.keepsText && isCharacterData(token)) {
      const text = input.valueAt(type, valueOffset) ?? '';
      this.text += token === TOKEN.ENTITY_REF ? resolveEntity(text) : text;
    }
  }
}
