// What the writers and editors of both encodings take.

/** In ABX, a number is written as an int and a boolean as a boolean. */
export type AttributeValue = string | number | boolean;

export interface NewElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, AttributeValue>>;
  readonly children?: readonly NewElement[];
}

/** Puts `name="value"` where the attribute `replaces` is or, if there is none, at the end of the tag. */
export interface AttributeEdit {
  readonly replaces: string;
  readonly name: string;
  readonly value: string;
}

/** Places are the offsets at which a cursor found the tags. */
export interface XmlEdits {
  /** By the start tag that they apply to. */
  readonly attributes: ReadonlyMap<number, readonly AttributeEdit[]>;
  /** By the end tag of the element whose last child it becomes. */
  readonly children: ReadonlyMap<number, NewElement>;
}
