import type { Directory, Services } from "@stepwell/orchestrator";

/** What workerd may ask of the server that started it. */
export interface ServerCalls extends Directory {
  index: Services["index"];
}

/** Calls in both directions are JSON over a Unix socket. This header holds a secret that is new at each start. */
export const SECRET_HEADER = "stepwell-internal";

/** On a call to an actor: the number of the last directory change that concerns its tenant, for `DirectoryCache`. */
export const CHANGES_HEADER = "stepwell-changes";
