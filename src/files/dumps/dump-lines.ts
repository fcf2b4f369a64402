// What all dumps have in common: the heading of a service, and the line with which a dump is given up.
import { checkInput, decodeText } from '../input/decode.js';
import { type Line, linesStarting, plainText, splitLines } from '../input/lines.js';

export const SERVICE = 'DUMP OF SERVICE ';
/** `DUMP OF SERVICE package:`, or with a priority, `DUMP OF SERVICE NORMAL package:`. */
const HEADING = new RegExp(`^${SERVICE}(?:[A-Z]+ )?(\\S+):$`);

/** How dumpsys and dumpstate give up on a dump: `*** SERVICE 'package' DUMP TIMEOUT (10000ms) EXPIRED ***`. */
export const TIMEOUT: RegExp = /\*\*\* .{0,400}(?:DUMP TIMEOUT|[Tt]imed out)/;
const STARTS_AS_TIMEOUT = new RegExp(`^${TIMEOUT.source}`);

/** The text of a dump. Bytes that are no UTF-8 become U+FFFD, since a line that is not read may hold anything. */
export function dumpText(input: unknown): string {
  return plainText(decodeText(checkInput(input), { mayBeBroken: true }));
}

export function refuseTimeout(line: Line, service: string): never {
  line.refuse(`the dump timed out and is cut short; try \`dumpsys -t 60 ${service}\``);
}

/** Leaves out what stands under the heading of another service. A dump that was taken alone has no heading. */
function* ofService(lines: Iterable<Line>, service: string): Generator<Line> {
  let current = service;
  for (const line of lines) {
    const named = HEADING.exec(line.text)?.[1];
    if (named !== undefined) current = named;
    else if (current === service) yield line;
  }
}

/** The lines of one service that start with the pattern, and any that says that the dump timed out. */
export function serviceLinesStarting(text: string, service: string, pattern: string): Generator<Line> {
  return ofService(linesStarting(text, `${pattern}|${SERVICE}|${TIMEOUT.source}`), service);
}

/** Passes the lines on, and throws at one that says that the dump timed out. */
export function* refusingTimeout(lines: Iterable<Line>, service: string): Generator<Line> {
  for (const line of lines) {
    if (STARTS_AS_TIMEOUT.test(line.text)) refuseTimeout(line, service);
    yield line;
  }
}

/** Every line of one service. It throws on reaching a time-out. */
export function allServiceLines(text: string, service: string): Generator<Line> {
  return refusingTimeout(ofService(splitLines(text), service), service);
}
