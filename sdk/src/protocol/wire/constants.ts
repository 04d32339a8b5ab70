// These are apart from the schemas so that a tenant process can start without loading zod.

/** The format of a bundle and its manifest. A platform refuses a newer one, and reads every older one. */
export const BUNDLE_FORMAT = 1;

/** The version of an execution's frames. A runner refuses an execution that speaks a newer one. */
export const PROTOCOL = 2;

/** What a server asks of a runner unless the work needs more, so that older runners go on serving. */
export const BASE_PROTOCOL = 1;

/**
 * What each end of a connection says in its `hello` that it can read, beyond release 0.1.0: frames in `parts`, and
 * entries that leave out an output that the execution `reported` itself.
 */
export const ABILITIES = ["parts", "reported"] as const;
export type RunnerAbility = (typeof ABILITIES)[number];

/** A stalled run that was moved to a fresh process this many times, with no progress, gets a process of its own. */
export const MOVES_BEFORE_ISOLATION = 3;

export const DEFAULT_STEP_TIMEOUT_MS = 15 * 60_000;

/** How many warnings about options a manifest holds, and how many a run's log does. */
export const MAX_BUILD_WARNINGS = 100;
export const MAX_RUN_WARNINGS = 20;

/**
 * In a step task's `seeded` keys, marks the journal as Voyant's, which is unordered and knows steps by name alone. The
 * executor then reports every operation, and is fed each one's start and any result.
 */
export const EVERY_OPERATION = "*";
