// Splits a command line into words, as a POSIX shell does. It supports quotes and backslashes, and throws for all other
// shell syntax.
import { checkArray, checkString, refuseType, show } from '../core/check.js';
import { refuseUnmodelled } from './result.js';

/**
 * Matches one token of a line. A token is one of these:
 * - a run of spaces or tabs
 * - text in single quotes or in double quotes
 * - a backslash and the character after it
 * - any other single character
 */
const EACH_PART = /(?<gap>[ \t]+)|'(?<inSingle>[^']*)'|"(?<inDouble>(?:[^"\\]|\\.)*)"|\\(?<escaped>.)|(?<plain>.)/gs;
/**
 * The characters that are rejected outside quotes. Most start shell syntax that is not supported: a pipe, a command
 * list, a redirection, an expansion or a glob pattern. A quote is tested against this pattern only if it is never
 * closed, and a backslash only if it ends the line.
 */
const SYNTAX = /[|&;<>()$`*?[{\n'"\\]/;
/** The characters that are syntax only at the start of a word: `#` starts a comment, and `~` is the home folder. */
const SYNTAX_AT_START = /[#~]/;
/**
 * Matches what is special inside double quotes: a backslash escape such as `\"`, or an unescaped `$` or backtick. The
 * last two start an expansion.
 */
const SPECIAL_IN_DOUBLE_QUOTES = /\\([$`"\\\n])|[$`]/g;

function refuseSyntax(character: string): never {
  const alternative = 'It runs one command, whose words may have quotes that close, and backslashes';
  refuseUnmodelled(`the shell's syntax ${show(character)}`, alternative);
}

/**
 * Returns the text that an escaped character produces. An escaped line break joins two lines, so it produces nothing.
 */
function unescaped(character: string): string {
  return character === '\n' ? '' : character;
}

function readDoubleQuoted(text: string): string {
  return text.replace(SPECIAL_IN_DOUBLE_QUOTES, (match: string, escaped: string | undefined) =>
    escaped === undefined ? refuseSyntax(match) : unescaped(escaped),
  );
}

function readPlain(character: string, { isAtStart }: { isAtStart: boolean }): string {
  if (SYNTAX.test(character) || (isAtStart && SYNTAX_AT_START.test(character))) refuseSyntax(character);
  return character;
}

function splitLine(line: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  for (const { groups = {} } of line.matchAll(EACH_PART)) {
    const { gap, inSingle, inDouble, escaped, plain = '' } = groups;
    if (escaped === '\n') continue;
    if (gap === undefined) {
      const quoted = inDouble === undefined ? inSingle : readDoubleQuoted(inDouble);
      const text = quoted ?? escaped ?? readPlain(plain, { isAtStart: word === undefined });
      word = (word ?? '') + text;
    } else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}

/**
 * Returns the words of a command. An array is used as it is. A string is split, and one final line break is ignored.
 */
export function wordsOf(command: unknown): string[] {
  if (Array.isArray(command)) return checkArray(command, 'command', checkString);
  if (typeof command !== 'string') refuseType('command', 'a string or an array of strings', command);
  return splitLine(command.endsWith('\n') ? command.slice(0, -1) : command);
}
