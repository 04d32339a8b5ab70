import type { Directory, Services } from "@stepwell/orchestrator";
import { messageOf } from "@stepwell/sdk/wire";

/** What workerd may ask of the server that started it. */
export interface ServerCalls extends Directory {
  index: Services["index"];
}

/** Calls in both directions are JSON over a Unix socket. This header holds a secret that is new at each start. */
export const SECRET_HEADER = "stepwell-internal";

/** On a call to an actor: the server's count of directory changes, which invalidates `DirectoryCache`. */
export const CHANGES_HEADER = "stepwell-changes";

type CallResult = { result?: unknown } | { error: string };

export async function encodeResult(work: () => Promise<unknown>): Promise<string> {
  try {
    return JSON.stringify({ result: await work() });
  } catch (cause) {
    return JSON.stringify({ error: messageOf(cause) });
  }
}

export function decodeResult(json: string): unknown {
  const answer: CallResult = JSON.parse(json);
  if ("error" in answer) throw new Error(answer.error);
  return answer.result;
}
