/** Where in the input a fault is. */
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
  /** The line, counted from 1, for a fault in text. */
  readonly line: number | undefined;
  /** The byte offset, counted from 0, for a fault in binary XML or in the encoding. */
  readonly offset: number | undefined;
  /** The name of the file, command output or bug report section that has the fault. Set when loading a device. */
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
