// Handles the lines common to all `dumpsys` output: the heading of a service, and the message about a time-out.
import { checkInput, decodeText } from '../input/decode.js';
import { type Line, linesStarting, plainText, splitLines } from '../input/lines.js';

export const SERVICE = 'DUMP OF SERVICE ';
/** Matches a service's heading: `DUMP OF SERVICE package:`, or with a priority, `DUMP OF SERVICE NORMAL package:`. */
const HEADING = new RegExp(`^${SERVICE}(?:[A-Z]+ )?(\\S+):$`);

/**
 * Matches the message that dumpsys or dumpstate prints when a dump times out, such as
 * `*** SERVICE 'package' DUMP TIMEOUT (10000ms) EXPIRED ***`.
 */
export const TIMEOUT: RegExp = /\*\*\* .{0,400}(?:DUMP TIMEOUT|[Tt]imed out)/;
const STARTS_AS_TIMEOUT = new RegExp(`^${TIMEOUT.source}`);

/**
 * Decodes a dump. Invalid UTF-8 becomes U+FFFD instead of causing an error, because the lines that the parsers ignore
 * may contain arbitrary bytes.
 */
export function dumpText(input: unknown): string {
  return plainText(decodeText(checkInput(input), { allowsInvalidUtf8: true }));
}

export function refuseTimeout(line: Line, service: string): never {
  line.refuse(`the dump timed out and is cut short; try \`dumpsys -t 60 ${service}\``);
}

/**
 * Yields the lines of `service`, and skips those under the heading of any other service. Lines before the first heading
 * are kept, because the dump of a single service has no heading.
 */
function* ofService(lines: Iterable<Line>, service: string): Generator<Line> {
  let current = service;
  for (const line of lines) {
    const named = HEADING.exec(line.text)?.[1];
    if (named !== undefined) current = named;
    else if (current === service) yield line;
  }
}

/** Yields the lines of `service` that start with `pattern`, and also any message that its dump timed out. */
export function serviceLinesStarting(text: string, service: string, pattern: string): Generator<Line> {
  return ofService(linesStarting(text, `${pattern}|${SERVICE}|${TIMEOUT.source}`), service);
}

/** Yields the lines unchanged, but throws on reaching a message that the dump timed out. */
export function* refusingTimeout(lines: Iterable<Line>, service: string): Generator<Line> {
  for (const line of lines) {
    if (STARTS_AS_TIMEOUT.test(line.text)) refuseTimeout(line, service);
    yield line;
  }
}

/** Yields every line of `service`, and throws on reaching a message that its dump timed out. */
export function allServiceLines(text: string, service: string): Generator<Line> {
  return refusingTimeout(ofService(splitLines(text), service), service);
}
