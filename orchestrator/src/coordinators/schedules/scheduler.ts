import { derive, Refusal, type ScheduleState } from "@stepwell/sdk/wire";
import type { ActorContext } from "../../actors/actor.ts";
import { earliest } from "../../actors/alarm.ts";
import type { StartRequest } from "../../contracts/run.ts";
import type { ScheduleDefinition, SchedulesApi } from "../../contracts/schedules.ts";
import { Coordinator } from "../coordinator.ts";
import { nextTick } from "./ticks.ts";

interface Schedule extends ScheduleDefinition {
  id: string;
  paused: boolean;
  /** What an `every` counts from. */
  anchor: number;
  nextAt?: number;
  last?: { at: number; runId: string };
  /** The schedule's unfinished runs, unless its overlap policy is `allow`. */
  running: string[];
  /** Ticks that wait for the unfinished runs to end. */
  backlog: number[];
}

interface Wanted {
  definition: ScheduleDefinition;
  /** As it is stored if it is new. */
  schedule: Schedule;
}

interface Head {
  revision: number;
  nextAt?: number;
  /** The id of the last schedule that an unfinished pass has looked at. `nextAt` is then only of those up to it. */
  passedId?: string;
}

/** A tick that is this late, or that the next one has overtaken, was missed rather than merely delayed. */
const MISSED_AFTER_MS = 60_000;
/** The most ticks that one schedule catches up on or holds back. Older ones are dropped. */
const MAX_TICKS = 1_000;
/** A turn takes no further schedule once it has read this many schedules and computed this many ticks, in all. */
const WORK_AT_ONCE = 200;

/** An environment's schedules coordinator. A run's id is derived from its tick, so no tick can start two runs. */
export class Scheduler extends Coordinator<Head> {
  /** The work done since the last pause, in the units of `WORK_AT_ONCE`. */
  #work = 0;

  protected readonly api: SchedulesApi = {
    activate: ({ revision, schedules }) => this.#activateInTurns(revision, schedules),
    list: () => this.#mapInTurns(this.#all(), (schedule) => this.#view(schedule)),
    pause: ({ id, paused }) => this.transact(() => this.#pause(this.#find(id), paused)),
    fire: ({ id, requestKey }) => this.transact(() => this.#fireNow(this.#find(id), requestKey)),
    ended: ({ key, runId }) => this.transact(() => this.#ended(key, runId)),
    purge: () => this.transact(() => this.purge()),
  };

  constructor(context: ActorContext) {
    super(context, () => ({ revision: 0 }));
  }

  protected tick(): void {
    const after = this.head.passedId;
    if (after === undefined) this.head.nextAt = undefined;
    this.#work = 0;
    for (const [, schedule] of this.records.scan<Schedule>("s:", { after })) {
      if (this.#work++ >= WORK_AT_ONCE) return;
      this.head.passedId = schedule.id;
      if (schedule.nextAt === undefined || schedule.nextAt > this.now) {
        this.head.nextAt = earliest(this.head.nextAt, schedule.nextAt);
        continue;
      }
      const ticks = this.#takeDueTicks(schedule, schedule.nextAt);
      const { overlap } = schedule.spec;
      // Ticks that are caught up on together would otherwise skip one another.
      if (overlap === "allow") for (const tick of ticks) this.#start(schedule, tick);
      else if (overlap === "queue" || schedule.running.length === 0)
        schedule.backlog = [...schedule.backlog, ...ticks].slice(-MAX_TICKS);
      this.#drain(schedule);
      this.#store(schedule);
    }
    this.head.passedId = undefined;
  }

  protected wakeAt(): number | undefined {
    return this.head.passedId === undefined ? this.head.nextAt : this.now + 1;
  }

  protected isEmpty(): boolean {
    return this.head.revision === 0;
  }

  /** Moves the schedule past now, and returns the ticks that its catch-up policy keeps. */
  #takeDueTicks(schedule: Schedule, first: number): number[] {
    const { catchUp } = schedule.spec;
    const wanted = catchUp === "all" ? MAX_TICKS : 1;
    let ticks: number[] = [];
    // Looking back over windows that grow finds the latest ticks without walking through a long outage.
    for (let windowMs = 1_000, to = this.now; ticks.length < wanted && to >= first; windowMs *= 2) {
      const from = Math.max(first - 1, this.now - windowMs);
      const earlier: number[] = [];
      for (let tick = this.#next(schedule, from); tick !== undefined && tick <= to; tick = this.#next(schedule, tick))
        earlier.push(tick);
      ticks = [...earlier, ...ticks];
      to = from;
    }
    schedule.nextAt = this.#next(schedule, this.now);
    const wasOnTime = ticks.at(-1) === first && this.now - first < MISSED_AFTER_MS;
    return catchUp === "none" && !wasOnTime ? [] : ticks.slice(-wanted);
  }

  #drain(schedule: Schedule): void {
    const tick = schedule.running.length === 0 ? schedule.backlog.shift() : undefined;
    if (tick !== undefined) this.#start(schedule, tick);
  }

  #start(schedule: Schedule, occasion: number | string): StartRequest {
    const { id, workflowId, version, policy, spec } = schedule;
    const runId = `run_${derive("schedule", id, occasion)}`;
    const request: StartRequest = {
      scope: this.scope,
      runId,
      workflowId,
      version,
      policy,
      input: spec.input,
      source: { type: "schedule", id },
    };
    // A run that is fired by hand stands outside the overlap policy.
    if (spec.overlap !== "allow" && typeof occasion === "number") {
      request.notify = { to: { kind: "schedules", name: this.context.name }, key: id };
      schedule.running.push(runId);
    }
    schedule.last = { at: typeof occasion === "number" ? occasion : this.now, runId };
    this.callRun(runId, "create", request);
    return request;
  }

  #fireNow(schedule: Schedule, requestKey: string): StartRequest {
    const request = this.#start(schedule, requestKey);
    this.#store(schedule);
    return request;
  }

  #ended(id: string, runId: string): null {
    const schedule = this.records.get<Schedule>(`s:${id}`);
    if (!schedule) return null;
    schedule.running = schedule.running.filter((running) => running !== runId);
    this.#drain(schedule);
    this.#store(schedule);
    return null;
  }

  #pause(schedule: Schedule, paused: boolean): ScheduleState {
    if (schedule.paused !== paused) {
      Object.assign(schedule, { paused, backlog: [], nextAt: paused ? undefined : this.#next(schedule, this.now) });
      this.#store(schedule);
    }
    return this.#view(schedule);
  }

  async #mapInTurns<Item, Result>(items: Item[], map: (item: Item) => Result): Promise<Result[]> {
    const results: Result[] = [];
    this.#work = 0;
    for (const item of items) {
      if (this.#work++ >= WORK_AT_ONCE) {
        await this.nextTurn();
        this.#work = 1;
      }
      results.push(map(item));
    }
    return results;
  }

  /** A schedule is known by its workflow and timing, so it keeps its place and its pause from one deploy to the next. */
  async #activateInTurns(revision: number, wanted: ScheduleDefinition[]): Promise<null> {
    const anchor = this.now;
    const seen = new Map<string, number>();
    const asNew = await this.#mapInTurns(wanted, (definition): Wanted => {
      const identity = JSON.stringify([definition.workflowId, definition.spec.timing]);
      seen.set(identity, (seen.get(identity) ?? 0) + 1);
      const id = `sch_${derive(identity, seen.get(identity) ?? 1).slice(0, 16)}`;
      const schedule: Schedule = { id, paused: false, anchor, running: [], backlog: [], ...definition };
      return { definition, schedule: { ...schedule, nextAt: this.#next(schedule, anchor) } };
    });
    return this.transact(() => this.#activate(revision, asNew));
  }

  #activate(revision: number, wanted: Wanted[]): null {
    if (revision < this.head.revision) return null;
    this.head.revision = revision;
    const unwanted = new Map(this.#all().map((schedule) => [schedule.id, schedule]));
    for (const { definition, schedule } of wanted) {
      const known = unwanted.get(schedule.id);
      unwanted.delete(schedule.id);
      this.#store(known ? { ...known, ...definition } : schedule);
    }
    for (const id of unwanted.keys()) this.records.delete(`s:${id}`);
    return null;
  }

  #next({ spec, anchor, id }: Schedule, after: number): number | undefined {
    this.#work++;
    try {
      return nextTick(spec, after, anchor);
    } catch (error) {
      // The manifest came from a runner. One bad expression must not stop the environment's other schedules.
      this.context.services.log("warn", "A schedule cannot fire", { ...this.scope, id, reason: String(error) });
      return undefined;
    }
  }

  #store(schedule: Schedule): void {
    this.records.put(`s:${schedule.id}`, schedule);
    this.head.nextAt = earliest(this.head.nextAt, schedule.nextAt);
  }

  #all(): Schedule[] {
    return Array.from(this.records.scan<Schedule>("s:"), ([, schedule]) => schedule);
  }

  #find(id: string): Schedule {
    const schedule = this.records.get<Schedule>(`s:${id}`);
    if (schedule) return schedule;
    throw new Refusal("not_found", `The current deployment has no schedule "${id}". List the schedules for their ids.`);
  }

  #view(schedule: Schedule): ScheduleState {
    const { id, workflowId, paused, last = null } = schedule;
    const { timing, overlap, catchUp, dst } = schedule.spec;
    const next: number[] = [];
    for (let tick = schedule.nextAt; tick !== undefined && next.length < 5; tick = this.#next(schedule, tick))
      next.push(tick);
    return { id, workflowId, timing, overlap, catchUp, dst, paused, next, last };
  }
}
