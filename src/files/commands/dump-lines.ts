// What all dumps have in common. A dump is free text: Android's own indentation slips, users' text has line breaks in it,
// and phone makers add lines. So a reader acts only on lines that it knows, and any other line ends nothing.
import { checkInput, decodeText } from '../input/decode.js';
import { type Line, linesStarting, plainText, splitLines } from '../input/lines.js';

export const SERVICE = 'DUMP OF SERVICE ';
const HEADING = new RegExp(`^${SERVICE}(?:[A-Z]+ )?(\\S+):$`);
/** How dumpsys and dumpstate give up on a dump. */
const TIMEOUT = String.raw`\*\*\* .{0,400}(?:DUMP TIMEOUT|[Tt]imed out)`;
const STARTS_AS_TIMEOUT = new RegExp(`^${TIMEOUT}`);

/** A line that is not read may hold any bytes. */
export function dumpText(input: unknown): string {
  return plainText(decodeText(checkInput(input), true));
}

/**
 * The lines of one service, or those of them that start with `known`. What stands under another's heading is left out.
 * A time-out is refused, unless `isHarmless` says otherwise when it comes.
 */
export function* dumpLines(text: string, service: string, known?: string, isHarmless?: () => boolean): Generator<Line> {
  let isOurs = true;
  for (const line of known === undefined ? splitLines(text) : linesStarting(text, `${known}|${SERVICE}|${TIMEOUT}`)) {
    const name = HEADING.exec(line.text)?.[1];
    if (name !== undefined) isOurs = name === service;
    else if (!isOurs) continue;
    else if (!STARTS_AS_TIMEOUT.test(line.text)) yield line;
    else if (!isHarmless?.()) line.refuse(`the dump timed out and is cut short; try \`dumpsys -t 60 ${service}\``);
  }
}
