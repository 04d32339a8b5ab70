import type { Engine, FeedPage, RunRef } from "@stepwell/orchestrator";
import type { RunFilter } from "@stepwell/sdk/api";
import type { ListFrame, Scope } from "@stepwell/sdk/wire";
import type { EnvironmentPrincipal } from "../access/principal.ts";
import { ifNotFound } from "../http/errors.ts";
import type { Change, RunIndex } from "../run-index/run-index.ts";
import { requireRunById } from "../runs/access.ts";
import { nextTurn } from "../turns/turns.ts";
import type { SseSource } from "./sse.ts";

/** How long a run's actor holds a call when it has nothing new. */
const HOLD_MS = 25_000;

/** After such a page the event loop gets a turn, which a quick reader of a long feed would otherwise deny it. */
const LONG_PAGE_CHARACTERS = 32_000;

/** An `EventSource` reconnects whenever a stream closes. After a run's end this tells it to take a day over that. */
const RETRY_IN_A_DAY = "retry: 86400000\n\n";

function frame(data: unknown, id?: number): string {
  return `${id === undefined ? "" : `id: ${id}\n`}data: ${JSON.stringify(data)}\n\n`;
}

/** One run's frames, from a page that has been read to the run's end. */
export function runSource(engine: Engine, ref: RunRef, first: FeedPage, stream?: string): SseSource {
  return async function* (signal) {
    for (let page = first; !signal.aborted; ) {
      const text = page.frames.map((item) => frame(item, item.seq)).join("");
      if (page.done) return yield text + RETRY_IN_A_DAY;
      if (text) yield text;
      if (text.length > LONG_PAGE_CHARACTERS) await nextTurn();
      page = await engine.feed(ref, { after: page.cursor, waitMs: HOLD_MS, stream });
    }
  };
}

/** The frames of several runs, each given as `<seq>:<id>`, so that a page of hooks needs one connection. */
export function mergedSource(engine: Engine, principal: EnvironmentPrincipal, followed: readonly string[]): SseSource {
  type FeedResult = { runId: string; ref?: RunRef; page?: FeedPage; error?: unknown };
  return async function* (signal) {
    const results: FeedResult[] = [];
    let wake = (): void => {};
    const read = (runId: string, after: number, known?: RunRef): void => {
      const fetchPage = async (): Promise<FeedResult> => {
        const ref = known ?? (await requireRunById(engine, principal, runId));
        return { runId, ref, page: await engine.feed(ref, { after, waitMs: HOLD_MS }) };
      };
      void fetchPage()
        .catch((error): FeedResult => ({ runId, error }))
        .then((result) => {
          results.push(result);
          wake();
        });
    };
    for (const item of followed) read(item.slice(item.indexOf(":") + 1), Number.parseInt(item, 10));

    for (let open = followed.length; open > 0 && !signal.aborted; ) {
      const result = results.shift();
      if (!result) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
        continue;
      }
      const { runId, ref, page, error } = result;
      if (!page) {
        ifNotFound(error);
        const message = "There is no such run in this environment.";
        yield frame({ type: "run.unavailable", runId, at: Date.now(), error: "not_found", message });
      } else if (page.frames.length > 0) {
        yield page.frames.map((item) => frame(item)).join("");
      }
      if (page && !page.done) read(runId, page.cursor, ref);
      else open--;
    }
  };
}

/** The matching runs that change after a position of the index. It never ends. */
export function listSource(index: RunIndex, scope: Scope, filter: RunFilter, from: number): SseSource {
  return async function* (signal) {
    // An id with no data: a reader that is cut off before its first frame still resumes from here.
    yield `id: ${from}\n\n`;
    for (let after = from; !signal.aborted; ) {
      const { changes, position, more } = await index.changes(scope, filter, after);
      if (changes.length > 0) yield changes.map((change) => frame(listFrameOf(change), change.position)).join("");
      after = position;
      await (more ? nextTurn() : index.awaitChange(scope, after, signal));
    }
  };
}

function listFrameOf({ run, deleted, at }: Change): ListFrame {
  return { type: deleted ? "run.deleted" : `run.${run.status}`, runId: run.id, at, run };
}
