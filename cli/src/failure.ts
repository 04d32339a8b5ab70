/** Something the user can put right. `message` gives the cause and the fix; `code` is the `error` of `--json`. */
export class Failure extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** The command line itself is wrong: exit code 2. */
export class UsageError extends Failure {
  constructor(message: string) {
    super("usage", message);
  }
}

/** Ours, the API's or the operating system's. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}
