/** The place in the input where an error was found. */
export interface Position {
  readonly line?: number | undefined;
  readonly offset?: number | undefined;
  readonly file?: string | undefined;
}

/** Formats a position, as in `packages.xml, line 3`. Returns an empty string if no part of it is known. */
function describePosition({ file, line, offset }: Position): string {
  const parts: string[] = [];
  if (file !== undefined) parts.push(file);
  if (line !== undefined) parts.push(`line ${line}`);
  if (offset !== undefined) parts.push(`byte offset ${offset}`);
  return parts.join(', ');
}

/** Thrown for input that cannot be read completely. The parsers never return a partial result. */
export class FormatError extends Error {
  override readonly name: string = 'FormatError';
  /** The cause, without the position. */
  readonly reason: string;
  /** The number of the line with the error, counted from 1. Set for an error in text. */
  readonly line: number | undefined;
  /** The byte offset of the error, counted from 0. Set for an error in binary XML or in the text encoding. */
  readonly offset: number | undefined;
  /** Which file, command output or bug report section has the error. Set only when a device is being loaded. */
  readonly file: string | undefined;

  constructor(reason: string, { line, offset, file }: Position = {}) {
    const place = describePosition({ file, line, offset });
    super(place === '' ? reason : `${place}: ${reason}`);
    this.reason = reason;
    this.line = line;
    this.offset = offset;
    this.file = file;
  }
}

/** Runs `read`. If it throws a `FormatError` that has no `file`, the error is rethrown with `file` set. */
export function inFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FormatError) || error.file !== undefined) throw error;
    throw new FormatError(error.reason, { line: error.line, offset: error.offset, file });
  }
}
