import { messageOf } from "@stepwell/sdk/wire";
import type { Clock, Services } from "../../actors/actor.ts";
import { alarmRetryMs } from "../host-rules.ts";
import type { LoadedActor } from "./loaded-actor.ts";
import type { Tables } from "./tables.ts";

/** How many alarms start in one turn, so that a backlog leaves room for requests. */
const BATCH = 64;
const MAX_RUNNING = 1024;
/** How long alarms pause when the database can be neither read nor written. */
const PAUSE_MS = 1000;

interface AlarmOptions {
  tables: Tables;
  clock: Clock;
  log: Services["log"];
  load(address: string): LoadedActor;
}

/** Fires stored alarms from one timer. An actor that only waits is a row in an index, and nothing in memory. */
export class Alarms {
  readonly #options: AlarmOptions;
  readonly #running = new Set<string>();
  readonly #failures = new Map<string, number>();
  #timer: { at: number; cancel(): void } | undefined;
  #pausedUntil = 0;
  #stopped = false;

  constructor(options: AlarmOptions) {
    this.#options = options;
  }

  get running(): number {
    return this.#running.size;
  }

  /** Makes sure that the stored alarms are checked no later than `wanted`. */
  expect(wanted: number): void {
    const at = Math.max(wanted, this.#pausedUntil);
    if (this.#stopped || (this.#timer && this.#timer.at <= at)) return;
    const { clock } = this.#options;
    this.#timer?.cancel();
    this.#timer = { at, cancel: clock.after(Math.max(0, at - clock.now()), () => this.#tick()) };
  }

  stop(): void {
    this.#stopped = true;
    this.#timer?.cancel();
  }

  #tick(): void {
    this.#timer = undefined;
    const now = this.#options.clock.now();
    const room = Math.min(BATCH, MAX_RUNNING - this.#running.size);
    if (room === 0) return;
    try {
      const rows = this.#options.tables.earliestAlarms(this.#running.size + room + 1);
      const waiting = rows.filter(({ address }) => !this.#running.has(address));
      const due = waiting.slice(0, room).filter(({ at }) => at <= now);
      for (const { address } of due) void this.#fire(address);
      const next = waiting[due.length];
      if (next) this.expect(next.at);
    } catch (cause) {
      this.#options.log("error", "Alarms could not be read", { reason: messageOf(cause) });
      this.#pause();
    }
  }

  async #fire(address: string): Promise<void> {
    this.#running.add(address);
    try {
      await this.#options.load(address).fireAlarm();
      this.#failures.delete(address);
    } catch (cause) {
      await this.#postpone(address, cause).catch(() => this.#pause());
    }
    this.#running.delete(address);
    this.expect(this.#options.clock.now());
  }

  async #postpone(address: string, cause: unknown): Promise<void> {
    if (this.#stopped) return;
    const { clock, log, load } = this.#options;
    const failures = (this.#failures.get(address) ?? 0) + 1;
    await load(address).postponeAlarm(clock.now() + alarmRetryMs(failures));
    this.#failures.set(address, failures);
    log("error", "An alarm failed and will be tried again", { actor: address, failures, reason: messageOf(cause) });
  }

  #pause(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
    this.#pausedUntil = this.#options.clock.now() + PAUSE_MS;
    this.expect(this.#pausedUntil);
  }
}
