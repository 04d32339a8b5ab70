// These stand apart from the schemas so that a tenant process can start without loading zod.

/** The format of a bundle and its manifest. A platform refuses a newer one, and reads every older one. */
export const BUNDLE_FORMAT = 1;

/** The version of an execution's frames. A runner refuses an execution that speaks a newer one. */
export const PROTOCOL = 2;

/** What a server asks of a runner unless the work needs more, so that older runners go on serving. */
export const BASE_PROTOCOL = 1;

/** A run that has been moved out of this many processes, and has got no further, gets one of its own. */
export const MOVES_BEFORE_ISOLATION = 3;

export const DEFAULT_STEP_TIMEOUT_MS = 15 * 60_000;

/** How many warnings about options a manifest holds, and how many a run's log does. */
export const MAX_BUILD_WARNINGS = 100;
export const MAX_RUN_WARNINGS = 20;

/**
 * Among a step task's `seeded` keys, it says that the journal is Voyant's, which has no order and names steps without
 * their place. The executor then reports every operation, and is answered with its start and any result.
 */
export const EVERY_OPERATION = "*";
