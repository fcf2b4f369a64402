// `Input` is declared here and not in decode.ts, so that the public type declarations compile without Node's types.

/** The content of a file or the output of a command. Pass a string, or bytes in UTF-8, UTF-16 or binary XML. */
export type Input = string | Uint8Array;
