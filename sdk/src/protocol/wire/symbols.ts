// Hidden keys that the executor reads from a bundle's objects. `Symbol.for`, as each bundle has its own copy of the
// SDK.

/** Marks a workflow or endpoint definition. */
export const DEFINITION: unique symbol = Symbol.for("stepwell.definition");

/** Holds the format of the SDK that made a definition, and so of its bundle. Absent means 1. */
export const FORMAT: unique symbol = Symbol.for("stepwell.format");

/** Holds the arguments that came after a definition's options, so that the build can warn of them. */
export const EXTRA_ARGUMENTS: unique symbol = Symbol.for("stepwell.extra-arguments");

/** Holds an error's `RetryAdvice`. */
export const RETRY_ADVICE: unique symbol = Symbol.for("stepwell.retry-advice");

/** Holds an error's constructor arguments, so that the executor can warn of a misspelt option. */
export const ERROR_ARGUMENTS: unique symbol = Symbol.for("stepwell.error-arguments");
