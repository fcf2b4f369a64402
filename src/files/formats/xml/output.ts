// The argument types of the functions that write and edit XML, shared by text XML and binary XML (ABX).

/** The value of an attribute to write. Binary XML (ABX) stores a number as an int, and a boolean as a boolean. */
export type AttributeValue = string | number | boolean;

export interface NewElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, AttributeValue>>;
  readonly children?: readonly NewElement[];
}

/**
 * An edit to one attribute of a tag. `replaces` is the name of the old attribute, and `name="value"` is written in its
 * place. If the tag lacks the old attribute, the new one is appended.
 */
export interface AttributeEdit {
  readonly replaces: string;
  readonly name: string;
  readonly value: string;
}

/** The edits to make in a document. Both maps are keyed by a tag's offset, as reported by `XmlCursor.offset`. */
export interface XmlEdits {
  /** The edits to attributes, keyed by the offset of the start tag to change. */
  readonly attributes: ReadonlyMap<number, readonly AttributeEdit[]>;
  /** The elements to append as a last child, keyed by the offset of the parent's end tag. */
  readonly children: ReadonlyMap<number, NewElement>;
}
