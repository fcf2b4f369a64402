const NAMED = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);
const ESCAPES = new Map([...NAMED].map(([name, character]) => [character, `&${name};`]));

/** What `&name;` stands for. An entity that a DOCTYPE declares is never expanded, and stays as it is written. */
export function resolveEntity(name: string): string {
  const named = NAMED.get(name);
  if (named !== undefined) return named;
  const codePoint = /^#(?:\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : Infinity;
  return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : `&${name};`;
}

/** A stray `&` stays. */
export function unescapeXml(text: string): string {
  return text.includes('&')
    ? text.replace(/&#?\w{1,16};/g, (reference) => resolveEntity(reference.slice(1, -1)))
    : text;
}

function escapeCharacter(character: string): string {
  return ESCAPES.get(character) ?? `&#${character.charCodeAt(0)};`;
}

/** UTF-8 has no form for half of a surrogate pair, and a character reference does. */
export function escapeLoneSurrogates(text: string): string {
  return text.replace(/\p{Cs}/gu, escapeCharacter);
}

/** For an attribute value in double quotes. Control characters become references, as Android writes them. */
export function escapeXml(text: string): string {
  return escapeLoneSurrogates(text.replace(/[\0-\x1f"&<>]/g, escapeCharacter));
}
