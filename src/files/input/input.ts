// `Input` is declared here and not in decode.ts, so that the public type declarations compile without Node's types.

/** A file or a command's output: bytes in UTF-8, UTF-16 or binary XML, or text that is decoded already. */
export type Input = string | Uint8Array;
