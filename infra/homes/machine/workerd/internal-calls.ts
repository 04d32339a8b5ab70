import type { Directory, Services } from "@stepwell/orchestrator";

/** What workerd may ask of the server that started it. */
export interface ServerCalls extends Directory {
  index: Services["index"];
}

/** Both directions carry JSON over a Unix socket, with the secret of this start in this header. */
export const SECRET_HEADER = "stepwell-internal";

/** On a call to an actor: how often the server has changed what its directory answers. */
export const CHANGES_HEADER = "stepwell-changes";

type Answer = { result?: unknown } | { error: string };

export async function answerOf(work: () => Promise<unknown>): Promise<string> {
  try {
    return JSON.stringify({ result: await work() });
  } catch (cause) {
    return JSON.stringify({ error: cause instanceof Error ? cause.message : String(cause) });
  }
}

export function resultOf(json: string): unknown {
  const answer: Answer = JSON.parse(json);
  if ("error" in answer) throw new Error(answer.error);
  return answer.result;
}
