import type { Client, RunFilter } from "../../client/index.ts";
import { endsRun } from "../../client/records.ts";
import { type RunFollower, SharedRunFeed } from "../../client/shared-run-feed.ts";
import { hasEnded } from "../../protocol/values/run-status.ts";
import type * as wire from "../../protocol/wire/index.ts";
import type { Feed, FeedEvent } from "../feed.ts";
import { openListFeed } from "../list-feed.ts";
import type { RequestGuard } from "../request-guard.ts";
import { isInScope } from "../scope.ts";
import { setMostRecent } from "./lru.ts";
import type { PendingRuns } from "./pending-runs.ts";
import { type DurablyEvent, eventFields, STATUSES } from "./records.ts";
import { StepEvents } from "./step-events.ts";

/** Step and log events come from the runs that changed last, this many of them. Every run has its `run:` events. */
const MAX_FOLLOWED = 50;
const MAX_REMEMBERED = 1_000;
const MAX_UNREAD = 10_000;

const ENDINGS: Partial<Record<wire.RunStatus, string>> = {
  completed: "run:complete",
  failed: "run:fail",
  cancelled: "run:cancel",
};

/** The feed of `/runs/subscribe`. */
export async function listEvents(
  client: Client,
  guard: RequestGuard,
  filter: RunFilter,
  pending: PendingRuns,
): Promise<Feed> {
  // Frames carry the platform's time, so the feed's start is read from the same clock.
  const { time } = await client.request<{ time: number }>("GET", "/health", { signal: guard.signal });
  const feed = await openListFeed(client, guard, filter);
  const queue = new EventQueue();
  const translator = new ListEventTranslator(new SharedRunFeed(client), queue, guard, time);
  const stopListening = pending.onCoalesced(async (run) => {
    if (!isInScope(run, feed.filter) || !(await guard.shows(run).catch(() => false))) return;
    queue.push({ type: "run:coalesced", ...eventFields(run) });
  });
  const read = async (): Promise<void> => {
    const { runs } = await guard.page({ ...feed.filter, status: STATUSES.leased }, { limit: MAX_FOLLOWED });
    for (const run of runs.reverse()) {
      if (run.createdAt < time && isInScope(run, feed.filter)) await translator.changed(run, false);
    }
    for await (const { data } of feed.events) {
      if (data.type === "run.deleted") translator.deleted(data.run);
      else await translator.changed(data.run, true);
    }
  };
  void read()
    .catch((error: unknown) => queue.end(error))
    .finally(() => {
      stopListening();
      translator.close();
      queue.end();
    });
  return {
    events: queue,
    async recheck(fresh) {
      await feed.recheck(fresh);
      await translator.recheck(fresh);
    },
  };
}

interface WatchedRun {
  run: wire.Run;
  /** Absent once the run's own feed has ended. */
  follower?: RunFollower;
  /** Whether the run's ending is waiting for its last step and log events. */
  isEnding?: boolean;
}

/**
 * Turns the run states of a list's feed into Durably's events. The `run:` events make Durably's hooks reload the list,
 * so they come from the list's feed, and the reload is sure to show the change. Step and log events come from each
 * run's own feed.
 */
class ListEventTranslator {
  readonly #runFeed: SharedRunFeed;
  readonly #queue: EventQueue;
  readonly #since: number;
  #guard: RequestGuard;
  /** Both maps are ordered by last change, oldest first. */
  readonly #watched = new Map<string, WatchedRun>();
  readonly #unfollow = new Map<WatchedRun, () => void>();

  constructor(runFeed: SharedRunFeed, queue: EventQueue, guard: RequestGuard, since: number) {
    this.#runFeed = runFeed;
    this.#queue = queue;
    this.#guard = guard;
    this.#since = since;
  }

  async changed(run: wire.Run, isNews: boolean): Promise<void> {
    const mayFollow = run.startedAt !== null && (await this.#guard.allows(run, "subscribe"));
    const known = this.#watched.get(run.id);
    const before = known?.run;
    if (before && hasEnded(before.status)) return;
    const watched: WatchedRun = known ?? this.#watch(run);
    watched.run = run;
    setMostRecent(this.#watched, run.id, watched, MAX_REMEMBERED, (oldest) => this.#forget(oldest));

    if (!before && run.createdAt >= this.#since) this.#send(run, { type: "run:trigger" });
    if (!before?.startedAt && (run.startedAt ?? 0) >= this.#since) this.#send(run, { type: "run:leased" });
    if (isNews && run.progress && JSON.stringify(run.progress) !== JSON.stringify(before?.progress)) {
      this.#send(run, { type: "run:progress", progress: run.progress });
    }
    watched.isEnding = hasEnded(run.status);
    if (mayFollow && watched.follower) this.#follow(watched, watched.follower);
    else this.#release(watched);
  }

  deleted(run: wire.Run): void {
    this.#forget(run.id);
    this.#send(run, { type: "run:delete" });
  }

  async recheck(guard: RequestGuard): Promise<void> {
    this.#guard = guard;
    for (const watched of [...this.#unfollow.keys()]) {
      if (!(await guard.allows(watched.run, "subscribe"))) this.#release(watched);
    }
  }

  close(): void {
    for (const unfollow of this.#unfollow.values()) unfollow();
  }

  #watch(run: wire.Run): WatchedRun {
    const steps = new StepEvents();
    const finish = (): void => {
      watched.follower = undefined;
      this.#release(watched);
    };
    const onFrame = (frame: wire.RunFrame): void => {
      const event = steps.of(frame);
      if (event && frame.at >= this.#since)
        this.#send(watched.run, { ...event, output: undefined, duration: undefined });
      if (endsRun(frame)) finish();
    };
    const watched: WatchedRun = { run, follower: { runId: run.id, after: 0, onFrame, onError: finish } };
    return watched;
  }

  #follow(watched: WatchedRun, follower: RunFollower): void {
    const unfollow = this.#unfollow.get(watched) ?? this.#runFeed.follow(follower);
    setMostRecent(this.#unfollow, watched, unfollow, MAX_FOLLOWED, (oldest) => this.#release(oldest));
  }

  /** Stops following the run, and announces its end if that was being held back. */
  #release(watched: WatchedRun): void {
    this.#unfollow.get(watched)?.();
    this.#unfollow.delete(watched);
    const type = watched.isEnding && ENDINGS[watched.run.status];
    watched.isEnding = false;
    if (type) this.#send(watched.run, { type });
  }

  #forget(runId: string): void {
    const watched = this.#watched.get(runId);
    if (watched) this.#release(watched);
    this.#watched.delete(runId);
  }

  #send(run: wire.Run, event: DurablyEvent): void {
    this.#queue.push({ ...event, ...eventFields(run) });
  }
}

/** Events from several sources, for one reader. If the reader falls far behind it is cut off, and reconnects. */
class EventQueue implements AsyncIterable<FeedEvent> {
  readonly #unread: unknown[] = [];
  #end: { error?: unknown } | undefined;
  #wake: (() => void) | undefined;

  push(data: unknown): void {
    if (this.#unread.length >= MAX_UNREAD) this.#end ??= {};
    if (!this.#end) this.#unread.push(data);
    this.#wake?.();
  }

  end(error?: unknown): void {
    this.#end ??= { error };
    this.#wake?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<FeedEvent> {
    while (this.#unread.length > 0 || !this.#end) {
      if (this.#unread.length > 0) yield { data: this.#unread.shift() };
      else {
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
        });
      }
    }
    if (this.#end.error) throw this.#end.error;
  }
}
