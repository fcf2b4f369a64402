// Models BinaryXmlPullParser. That parser also passes in silence over input that ends early or goes on after its end,
// over an end tag with another name, and over an attribute that a tag has twice. Those are signs of damage, and errors here.
import { TOKEN, TYPE, tokenOf, typeOf } from './abx-format.js';
import { AbxInput } from './abx-input.js';
import { type Step, XmlCursor, type XmlEncoding } from './cursor.js';
import { resolveEntity } from './entities.js';

function isDocumentMark(token: number): boolean {
  return token === TOKEN.START_DOCUMENT || token === TOKEN.END_DOCUMENT;
}

/** Character data, white space, a processing instruction, a comment or a DOCTYPE. */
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
  // The attributes of the current tag: the name and type of each, and where its value is.
  readonly #names: string[] = [];
  readonly #types: number[] = [];
  readonly #places: number[] = [];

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
      this.passedOtherNode();
      this.#readOther(token, type);
    }
  }

  override fail(reason: string, offset: number = this.offset): never {
    this.#input.fail(reason, offset);
  }

  // A value that is stored in the type asked for needs no check of its text.

  override integer(name: string): number | undefined {
    const place = this.#placeOf(name, TYPE.INT);
    return place === undefined ? super.integer(name) : this.source.readInt32BE(place);
  }

  override hex(name: string): string | undefined {
    const place = this.#placeOf(name, TYPE.BYTES_HEX);
    if (place === undefined) return super.hex(name);
    const hex = this.#input.valueAt(TYPE.BYTES_HEX, place);
    // An empty value is left to the check, as it is in text.
    return hex === '' ? super.hex(name) : hex;
  }

  protected override attributeName(index: number): string {
    return this.#names[index] ?? '';
  }

  protected override attributeHasName(index: number, name: string): boolean {
    return this.#names[index] === name;
  }

  protected override attributeValue(index: number): string | undefined {
    return this.#input.valueAt(this.#types[index] ?? TYPE.NULL, this.#places[index] ?? 0);
  }

  /** Where the attribute's value is, if it is there and stored in that type. */
  #placeOf(name: string, type: number): number | undefined {
    const index = this.attributeIndex(name);
    return index >= 0 && this.#types[index] === type ? this.#places[index] : undefined;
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
      this.#places[index] = input.skipValue(type);
    }
    return this.openElement(name);
  }

  /** Reads a record that is not a tag. */
  #readOther(token: number, type: number): void {
    const input = this.#input;
    if (token === TOKEN.ATTRIBUTE) {
      // One that does not follow a start tag belongs to no element. Android drops it, but its strings still join the pool.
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
    const place = input.skipValue(type);
    if (this.keepsText && isCharacterData(token)) {
      const text = input.valueAt(type, place) ?? '';
      this.text += token === TOKEN.ENTITY_REF ? resolveEntity(text) : text;
    }
  }
}
