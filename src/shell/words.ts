// Splits a command line into words, as a POSIX shell does. It knows quotes and backslashes, and refuses all other syntax.
import { checkArray, checkString, refuseType, show } from '../core/check.js';
import { refuseUnmodelled } from './result.js';

/** One part of a line: a gap, a text in single or double quotes, a character after a backslash, or any other character. */
const EACH_PART = /(?<gap>[ \t]+)|'(?<inSingle>[^']*)'|"(?<inDouble>(?:[^"\\]|\\.)*)"|\\(?<escaped>.)|(?<plain>.)/gs;
/** Outside quotes, these start a pipe, a list, a redirection, an expansion or a pattern, or are a quote that does not close. */
const SYNTAX = /[|&;<>()$`*?[{\n'"\\]/;
/** These are syntax only at the start of a word: a comment, and the home folder. */
const SYNTAX_AT_START = /[#~]/;
/** Within double quotes: a character that a backslash makes plain, or the start of an expansion. */
const SPECIAL_IN_DOUBLE_QUOTES = /\\([$`"\\\n])|[$`]/g;

function refuseSyntax(character: string): never {
  const alternative = 'It runs one command, whose words may have quotes that close, and backslashes';
  refuseUnmodelled(`the shell's syntax ${show(character)}`, alternative);
}

/** A backslash before a line break joins two lines. */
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

/** The words of an array are taken as they are. A line may end in a line break, as when it is typed. */
export function wordsOf(command: unknown): string[] {
  if (Array.isArray(command)) return checkArray(command, 'command', checkString);
  if (typeof command !== 'string') refuseType('command', 'a string or an array of strings', command);
  return splitLine(command.endsWith('\n') ? command.slice(0, -1) : command);
}
