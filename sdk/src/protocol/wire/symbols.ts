// How a bundle's objects speak to the executor. The symbols are registered, as a bundle has its own copy of the SDK.

/** Marks a definition. */
export const DEFINITION: unique symbol = Symbol.for("stepwell.definition");

/** Holds the format of the SDK that made a definition, and so of its bundle. Absent means 1. */
export const FORMAT: unique symbol = Symbol.for("stepwell.format");

/** Holds the arguments that came after a definition's options, so that the build can warn of them. */
export const EXTRA_ARGUMENTS: unique symbol = Symbol.for("stepwell.extra-arguments");

/** Tells the runner what to do after an error. */
export const RETRY_ADVICE: unique symbol = Symbol.for("stepwell.retry-advice");

/** Gives what an error was made with, so that the runner can warn of a misspelt option. */
export const ERROR_ARGUMENTS: unique symbol = Symbol.for("stepwell.error-arguments");
