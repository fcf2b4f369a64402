// Models BinaryXmlPullParser, except that input which ends early is an error here and not the end of the document.
import { TOKEN, TYPE, tokenOf, typeOf } from './abx-format.js';
import { AbxInput } from './abx-input.js';
import { type Step, XmlCursor, type XmlEncoding } from './cursor.js';
import { resolveEntity } from './entities.js';

export class AbxCursor extends XmlCursor {
  override readonly encoding: XmlEncoding = 'abx';
  override readonly source: Buffer;
  readonly #input: AbxInput;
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
      const record = input.peek();
      if (record < 0) return this.finished();
      input.at++;
      const token = tokenOf(record);
      const type = typeOf(record);
      if (token === TOKEN.START_TAG && type === TYPE.POOLED) return this.#readStartTag();
      if (token === TOKEN.END_TAG && type === TYPE.POOLED) return this.ended(input.pooled().text);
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
    return (place !== undefined && this.#input.valueAt(TYPE.BYTES_HEX, place)) || super.hex(name);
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

  #placeOf(name: string, type: number): number | undefined {
    const index = this.attributeIndex(name);
    return index >= 0 && this.#types[index] === type ? this.#places[index] : undefined;
  }

  #readStartTag(): Step {
    const input = this.#input;
    const name = input.pooled().text;
    this.attributeCount = 0;
    for (let record = input.peek(); record >= 0 && tokenOf(record) === TOKEN.ATTRIBUTE; record = input.peek()) {
      input.at++;
      const index = this.addAttribute();
      this.#names[index] = input.pooled().text;
      this.#types[index] = typeOf(record);
      this.#places[index] = input.skipValue(typeOf(record));
    }
    return this.started(name);
  }

  #readOther(token: number, type: number): void {
    const input = this.#input;
    if (token <= TOKEN.END_DOCUMENT && type === TYPE.NULL) {
      const isInPlace = this.depth === 0 && (token === TOKEN.START_DOCUMENT || input.peek() < 0);
      if (!isInPlace) this.fail('the document starts or ends in the middle of the input');
      return;
    }
    if (token < TOKEN.TEXT || token > TOKEN.DOCTYPE || (type !== TYPE.STRING && type !== TYPE.NULL)) {
      this.fail(`token ${token} with type ${type} is not a record that can stand here`);
    }
    const place = input.skipValue(type);
    if (!this.keepsText || token > TOKEN.ENTITY_REF) return;
    const text = input.valueAt(type, place) ?? '';
    this.text += token === TOKEN.ENTITY_REF ? resolveEntity(text) : text;
  }
}
