/** Where in the input a fault is. */
export interface Position {
  readonly line?: number | undefined;
  readonly offset?: number | undefined;
  readonly file?: string | undefined;
}

/** Such as `packages.xml, line 3`. Empty if nothing is known. */
function describePosition({ file, line, offset }: Position): string {
  const parts: string[] = [];
  if (file !== undefined) parts.push(file);
  if (line !== undefined) parts.push(`line ${line}`);
  if (offset !== undefined) parts.push(`byte offset ${offset}`);
  return parts.join(', ');
}

/** Input that cannot be read whole. No reader returns a part of its input instead. */
export class FormatError extends Error {
  override readonly name: string = 'FormatError';
  /** The cause, without the position. */
  readonly reason: string;
  /** The line, counted from 1, for a fault in text. */
  readonly line: number | undefined;
  /** The byte offset, counted from 0, for a fault in binary XML or in the encoding. */
  readonly offset: number | undefined;
  /** When a device was being loaded: the file, the command's output or the bug report's section. */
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

/** Runs `read`, and names the file in any `FormatError` that does not name one yet. */
export function inFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FormatError) || error.file !== undefined) throw error;
    throw new FormatError(error.reason, { line: error.line, offset: error.offset, file });
  }
}
