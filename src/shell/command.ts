// The definition of a shell command, and the parser of its arguments.
import { INT32_MAX, show } from '../core/check.js';
import type { Device } from '../device/device.js';
import { RARE_LINE_ENDINGS } from '../files/input/limits.js';
import { type ShellResult, refuseUnmodelled } from './result.js';

export interface Command {
  /** The words that the command starts with, such as `pm list packages`. */
  readonly name: string;
  /** The syntax of the arguments, such as `[--user N] NAME`. Error messages show it. */
  readonly usage: string;
  /** The options that take no value, such as `-k`. */
  readonly flags?: readonly string[];
  /** The options that take a value, such as `--user`. */
  readonly valueOptions?: readonly string[];
  /** The minimum and maximum number of words after the options. The default is `[0, 0]`. */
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

/**
 * The parsed words after a command's name. As on Android, options come before operands, and if an option is repeated,
 * its last value is used.
 */
export class Arguments {
  readonly operands: readonly string[];
  readonly #command: Command;
  /** The value of each option, in the order given. A flag's value is the empty string. */
  readonly #options = new Map<string, string>();

  constructor(command: Command, words: readonly string[]) {
    this.#command = command;
    const { flags = [], valueOptions = [], operands: [min, max] = [0, 0] } = command;

    const rest = [...words];
    while (rest[0]?.startsWith('-') === true) {
      const option = rest.shift() ?? '';
      if (!flags.includes(option) && !valueOptions.includes(option)) this.refuse(`the option ${show(option)}`);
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

  /**
   * The first operand, as a package name. Throws if it contains a line break. Some commands print the name, so a line
   * break would add a line to their output.
   */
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

  /** Parses the value of an option as a user id or a uid. Returns `undefined` if the option was not given. */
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
