import type { Client, RunFilter } from "../../client/index.ts";
import { endsRun, hasEnded } from "../../client/records.ts";
import { type RunFollower, SharedRunFeed } from "../../client/shared-run-feed.ts";
import type * as wire from "../../protocol/wire/index.ts";
import type { Feed } from "../feed.ts";
import type { Gate } from "../gate.ts";
import { openListFeed } from "../list-feed.ts";
import { isInScope } from "../scope.ts";
import { EventQueue } from "./event-queue.ts";
import type { PendingRuns } from "./pending-runs.ts";
import { about, type DurablyEvent, STATUSES } from "./records.ts";
import { StepEvents } from "./step-events.ts";

/** Step and log events come from the runs that changed last, this many of them. Every run has its `run:` events. */
const MAX_FOLLOWED = 50;
const MAX_REMEMBERED = 1_000;

const ENDINGS: Partial<Record<wire.RunStatus, string>> = {
  completed: "run:complete",
  failed: "run:fail",
  cancelled: "run:cancel",
};

/** The feed of `/runs/subscribe`. */
export async function listEvents(client: Client, gate: Gate, filter: RunFilter, pending: PendingRuns): Promise<Feed> {
  // What is news is judged by the platform's clock, which stamps the frames.
  const { time } = await client.request<{ time: number }>("GET", "/health", { signal: gate.signal });
  const feed = await openListFeed(client, gate, filter);
  const queue = new EventQueue();
  const announcer = new Announcer(new SharedRunFeed(client), queue, gate, time);
  const stopListening = pending.onCoalesced(async (run) => {
    if (!isInScope(run, feed.filter) || !(await gate.shows(run).catch(() => false))) return;
    queue.push({ type: "run:coalesced", ...about(run) });
  });
  const read = async (): Promise<void> => {
    const { runs } = await gate.page({ ...feed.filter, status: STATUSES.leased }, { limit: MAX_FOLLOWED });
    for (const run of runs.reverse()) {
      if (run.createdAt < time && isInScope(run, feed.filter)) await announcer.changed(run, false);
    }
    for await (const { data } of feed.events) {
      if (data.type === "run.deleted") announcer.deleted(data.run);
      else await announcer.changed(data.run, true);
    }
  };
  void read()
    .catch((error: unknown) => queue.end(error))
    .finally(() => {
      stopListening();
      announcer.close();
      queue.end();
    });
  return {
    events: queue,
    async recheck(fresh) {
      await feed.recheck(fresh);
      await announcer.recheck(fresh);
    },
  };
}

interface Watched {
  run: wire.Run;
  /** Absent once the run's own feed has ended. */
  follower?: RunFollower;
  /** Whether the run's ending is waiting for its last step and log events. */
  isEnding?: boolean;
}

/**
 * Turns the merged states of a list's feed back into events. Those that make the hooks read the list again come from
 * that feed, so the list already shows them. Steps and logs come from each run's own feed.
 */
class Announcer {
  readonly #runFeed: SharedRunFeed;
  readonly #queue: EventQueue;
  readonly #since: number;
  #gate: Gate;
  /** Both are in order of last change. */
  readonly #watched = new Map<string, Watched>();
  readonly #unfollow = new Map<Watched, () => void>();

  constructor(runFeed: SharedRunFeed, queue: EventQueue, gate: Gate, since: number) {
    this.#runFeed = runFeed;
    this.#queue = queue;
    this.#gate = gate;
    this.#since = since;
  }

  async changed(run: wire.Run, isNews: boolean): Promise<void> {
    const mayFollow = run.startedAt !== null && (await this.#gate.allows(run, "subscribe"));
    const known = this.#watched.get(run.id);
    const before = known?.run;
    if (before && hasEnded(before.status)) return;
    const watched: Watched = known ?? this.#watch(run);
    watched.run = run;
    this.#watched.delete(run.id);
    this.#watched.set(run.id, watched);
    const [oldest] = this.#watched.values();
    if (oldest && this.#watched.size > MAX_REMEMBERED) this.#forget(oldest.run.id);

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

  async recheck(gate: Gate): Promise<void> {
    this.#gate = gate;
    for (const watched of [...this.#unfollow.keys()]) {
      if (!(await gate.allows(watched.run, "subscribe"))) this.#release(watched);
    }
  }

  close(): void {
    for (const unfollow of this.#unfollow.values()) unfollow();
  }

  #watch(run: wire.Run): Watched {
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
    const watched: Watched = { run, follower: { runId: run.id, after: 0, onFrame, onError: finish } };
    return watched;
  }

  #follow(watched: Watched, follower: RunFollower): void {
    const unfollow = this.#unfollow.get(watched) ?? this.#runFeed.follow(follower);
    this.#unfollow.delete(watched);
    this.#unfollow.set(watched, unfollow);
    const [oldest] = this.#unfollow.keys();
    if (oldest && this.#unfollow.size > MAX_FOLLOWED) this.#release(oldest);
  }

  /** Stops following the run, and announces its end if that was being held back. */
  #release(watched: Watched): void {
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
    this.#queue.push({ ...event, ...about(run) });
  }
}
