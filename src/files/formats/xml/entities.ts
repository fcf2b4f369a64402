const NAMED = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);
const ESCAPES = new Map([...NAMED].map(([name, character]) => [character, `&${name};`]));

/** Such as `&amp;` or `&#10;`. */
const REFERENCES = /&#?\w{1,16};/g;
/** The names in `&#10;` and in `&#x1F600;`. */
const DECIMAL_NAME = /^#\d+$/;
const HEX_NAME = /^#x[\da-fA-F]+$/;
const MAX_CODE_POINT = 0x10ffff;
const LONE_SURROGATES = /\p{Cs}/gu;
/** Control characters, and those that would end a value or start markup. */
const UNSAFE_IN_VALUE = /[\0-\x1f"&<>]/g;

function codePointOf(name: string): number | undefined {
  if (DECIMAL_NAME.test(name)) return Number.parseInt(name.slice('#'.length), 10);
  if (HEX_NAME.test(name)) return Number.parseInt(name.slice('#x'.length), 16);
  return undefined;
}

/** What `&name;` stands for. An entity that a DOCTYPE declares is never expanded, and stays as it is written. */
export function resolveEntity(name: string): string {
  const named = NAMED.get(name);
  if (named !== undefined) return named;

  const codePoint = codePointOf(name);
  if (codePoint === undefined || codePoint > MAX_CODE_POINT) return `&${name};`;
  return String.fromCodePoint(codePoint);
}

/** A stray `&` stays. */
export function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(REFERENCES, (reference) => resolveEntity(reference.slice(1, -1)));
}

function escapeCharacter(character: string): string {
  return ESCAPES.get(character) ?? `&#${character.charCodeAt(0)};`;
}

/** UTF-8 has no form for half of a surrogate pair, and a character reference does. */
export function escapeLoneSurrogates(text: string): string {
  return text.replace(LONE_SURROGATES, escapeCharacter);
}

/** For an attribute value in double quotes. Control characters become references, as Android writes them. */
export function escapeXml(text: string): string {
  return escapeLoneSurrogates(text.replace(UNSAFE_IN_VALUE, escapeCharacter));
}
