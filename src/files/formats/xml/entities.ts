const NAMED = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);
const ESCAPES = new Map([...NAMED].map(([name, character]) => [character, `&${name};`]));

/** Matches entity and character references, such as `&amp;` or `&#10;`. */
const REFERENCES = /&#?\w{1,16};/g;
/** These two patterns match the text between `&` and `;` in references such as `&#10;` and `&#x1F600;`. */
const DECIMAL_NAME = /^#\d+$/;
const HEX_NAME = /^#x[\da-fA-F]+$/;
const MAX_CODE_POINT = 0x10ffff;
const LONE_SURROGATES = /\p{Cs}/gu;
/** The characters to escape in an attribute value: control characters, and those that end a value or start markup. */
const UNSAFE_IN_VALUE = /[\0-\x1f"&<>]/g;

function codePointOf(name: string): number | undefined {
  if (DECIMAL_NAME.test(name)) return Number.parseInt(name.slice('#'.length), 10);
  if (HEX_NAME.test(name)) return Number.parseInt(name.slice('#x'.length), 16);
  return undefined;
}

/**
 * Returns the text that `&name;` represents, such as `<` for `lt`. An unknown entity is returned as written, even if a
 * DOCTYPE declares it.
 */
export function resolveEntity(name: string): string {
  const named = NAMED.get(name);
  if (named !== undefined) return named;

  const codePoint = codePointOf(name);
  if (codePoint === undefined || codePoint > MAX_CODE_POINT) return `&${name};`;
  return String.fromCodePoint(codePoint);
}

/** Replaces entity and character references with their characters. An `&` that starts no reference is left as it is. */
export function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(REFERENCES, (reference) => resolveEntity(reference.slice(1, -1)));
}

function escapeCharacter(character: string): string {
  return ESCAPES.get(character) ?? `&#${character.charCodeAt(0)};`;
}

/** Replaces each lone surrogate with a character reference such as `&#55357;`, because UTF-8 cannot encode it. */
export function escapeLoneSurrogates(text: string): string {
  return text.replace(LONE_SURROGATES, escapeCharacter);
}

/** Escapes text for an attribute value in double quotes. Like Android, it writes control characters as references. */
export function escapeXml(text: string): string {
  return escapeLoneSurrogates(text.replace(UNSAFE_IN_VALUE, escapeCharacter));
}
