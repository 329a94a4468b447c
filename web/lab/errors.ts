/** The page's own errors, which have the same kinds as the lab's. */

import type { ErrorKind } from "../generated/types";

/** An error that the page foresees. Any other exception is taken for a bug. */
export class PageError extends Error {
  constructor(
    readonly kind: ErrorKind,
    message: string,
  ) {
    super(message);
  }
}

/** A link, lesson or file is invalid, or asks for something that is not supported. */
export class BadInput extends PageError {
  constructor(message: string) {
    super("bad-input", message);
  }
}
