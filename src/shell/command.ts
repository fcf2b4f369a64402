// What a command is, and how its arguments are read.
import { INT32_MAX, show } from '../core/check.js';
import type { Device } from '../device/device.js';
import { RARE_LINE_ENDINGS } from '../files/input/limits.js';
import { type ShellResult, refuseUnmodelled } from './result.js';

export interface Command {
  /** The words that name it, such as `pm list packages`. */
  readonly name: string;
  /** What may follow the name, as errors show it. */
  readonly usage: string;
  /** The options that stand alone, such as `-k`. */
  readonly flags?: readonly string[];
  /** The options that take a value, such as `--user`. */
  readonly valued?: readonly string[];
  /** How many words must follow the options, and how many may. The default is none. */
  readonly operands?: readonly [min: number, max: number];
  run(device: Device, args: Arguments): ShellResult;
}

const DECIMAL = /^\d{1,10}$/;
const LINE_ENDINGS = ['\n', '\r', ...RARE_LINE_ENDINGS];

export function hasLineBreak(text: string): boolean {
  return LINE_ENDINGS.some((ending) => text.includes(ending));
}

export function usageOf({ name, usage }: Command): string {
  return usage === '' ? name : `${name} ${usage}`;
}

/** The words after a command's name. As on Android, the options come first, and of a repeated one the last counts. */
export class Arguments {
  readonly operands: readonly string[];
  readonly #command: Command;
  /** In the order given. A flag has the empty value. */
  readonly #options = new Map<string, string>();

  constructor(command: Command, words: readonly string[]) {
    this.#command = command;
    const { flags = [], valued = [], operands: [min, max] = [0, 0] } = command;

    const rest = [...words];
    while (rest[0]?.startsWith('-') === true) {
      const option = rest.shift() ?? '';
      if (!flags.includes(option) && !valued.includes(option)) this.refuse(`the option ${show(option)}`);
      const value = flags.includes(option) ? '' : rest.shift();
      if (value === undefined) this.refuse(`${option} with no value`);
      this.#options.set(option, value);
    }

    if (rest.length < min) this.refuse('too few arguments');
    if (rest.length > max) this.refuse(`the further argument ${show(rest[max])}`);
    this.operands = rest;
  }

  /** The options that were given, in their order. */
  get options(): string[] {
    return [...this.#options.keys()];
  }

  /** The first operand, for a command that must have one. */
  get operand(): string {
    return this.operands[0] ?? '';
  }

  /** The first operand, as the name of a package. Some answers repeat it, so it must not start another line. */
  get packageName(): string {
    if (hasLineBreak(this.operand)) this.refuse(`the name ${show(this.operand)}, which has a line break,`);
    return this.operand;
  }

  has(option: string): boolean {
    return this.#options.has(option);
  }

  text(option: string): string | undefined {
    return this.#options.get(option);
  }

  /** The value of an option that takes a user id or a uid. */
  id(option: string): number | undefined {
    const text = this.#options.get(option);
    return text === undefined ? undefined : this.asId(text);
  }

  asId(text: string): number {
    if (!DECIMAL.test(text) || Number(text) > INT32_MAX) this.refuse(`${show(text)} in place of a number`);
    return Number(text);
  }

  refuse(what: string): never {
    refuseUnmodelled(`${what} in \`${this.#command.name}\``, `It models \`${usageOf(this.#command)}\``);
  }
}
