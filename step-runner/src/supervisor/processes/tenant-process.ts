import { isRecord, limits, overLimit } from "@stepwell/sdk/values";
import type { OpenCommand, Report, Workload } from "@stepwell/sdk/wire";
import { messageOf } from "@stepwell/sdk/wire";
import { notice, type Order } from "../../channel.ts";
import type { Launched } from "../../executor/index.ts";
import type { Log } from "../log.ts";
import { Masker } from "../masking/index.ts";
import type { Child } from "./child.ts";
import { Guest } from "./guest.ts";
import { Output } from "./output.ts";
import { type Patience, type Verdict, Watchdog } from "./watchdog.ts";

export interface TenantProcessOptions extends Patience {
  memoryMb: number;
  log: Log;
  loadBundle(workload: Workload): Promise<Uint8Array>;
  takeChild(): Child;
  /** The bundle has been imported, or has failed to be, and then `failure` is what its executions were told. */
  loaded(failure?: Report): void;
  ended(process: TenantProcess): void;
}

const MAX_REASON_LENGTH = 4_000;
/** More than an executor ever has in flight. It bounds what a process can make the supervisor remember. */
const MAX_ATTEMPTS = 2 * limits.stepsInFlight;

/** The process of one environment's version, and the executions in it. Nothing that it sends is trusted. */
export class TenantProcess {
  readonly workload: Workload;
  readonly watchdog: Watchdog;
  /** When its last execution left, by `performance.now()`. */
  idleSince: number | undefined;
  readonly #options: TenantProcessOptions;
  readonly #masker: Masker;
  readonly #guests = new Map<string, Guest>();
  #child: Child | undefined;
  /** Orders given while the bundle loads. */
  #early: Order[] = [];
  #loading = true;
  #over = false;
  /** It takes no new executions, and exits when it has none. */
  #closing = false;
  #retirement: { reason: string; confirmed: boolean } | undefined;
  #exitOrderedAt: number | undefined;
  #verdict: Verdict | undefined;

  constructor(workload: Workload, options: TenantProcessOptions) {
    this.workload = workload;
    this.watchdog = new Watchdog(options);
    this.#options = options;
    this.#masker = new Masker(workload);
    options
      .loadBundle(workload)
      .then((bundle) => this.#start(bundle))
      .catch((error: unknown) => this.#end(messageOf(error)));
  }

  get takesWork(): boolean {
    return !this.#closing && !this.#over && this.#child?.alive !== false;
  }

  launch(open: OpenCommand, report: (report: Report) => void): Launched {
    const { id } = open;
    const guest = new Guest(report, open.task.type);
    const present = (): boolean => this.#guests.get(id) === guest;
    this.#guests.set(id, guest);
    this.idleSince = undefined;
    // The process has its variables already, and has no use for the signed URL.
    const { scope, version, moves } = open.workload;
    this.#send({ ...open, workload: { scope, version, moves, variables: [] } });
    return {
      feed: (entries) => {
        if (present()) this.#send({ type: "feed", id, entries: entries.map((entry) => this.#masker.unmask(entry)) });
      },
      abort: () => {
        if (!present()) return;
        if (guest.attempts.size > 0) this.watchdog.aborted();
        this.#send({ type: "abort", id });
      },
      close: () => {
        if (present()) this.#dismiss(id, guest);
      },
    };
  }

  /** Takes nothing new, and exits once its executions have ended by themselves. */
  closeWhenEmpty(): void {
    this.#closing = true;
    if (this.#guests.size > 0 || this.#exitOrderedAt !== undefined) return;
    this.#exitOrderedAt = performance.now();
    if (this.#child) this.#send({ type: "exit" });
    else this.#end("The process was not needed.");
  }

  /** Lets running attempts finish and starts no others. Each execution is then `unavailable`, to go on elsewhere. */
  retire(reason: string): void {
    if (this.#retirement) return;
    this.#retirement = { reason, confirmed: false };
    if (!this.#child) this.#end(reason);
    this.#send({ type: "retire" });
    this.closeWhenEmpty();
  }

  kill(verdict: Verdict): void {
    this.#verdict ??= verdict;
    this.#closing = true;
    if (this.#child) this.#child.kill();
    else this.#end(verdict.reason);
  }

  /** To be called every `WATCH_MS`. */
  watch(now: number): void {
    const child = this.#child;
    if (!child) return;
    const { memoryMb, graceMs } = this.#options;
    const usedMb = child.memoryMb() ?? 0;
    if (usedMb > memoryMb) {
      const size = overLimit("Its size", usedMb, memoryMb, "MB");
      this.kill({ guilty: false, reason: `The process ran out of memory. ${size}` });
    }
    if (now - (this.#exitOrderedAt ?? now) > graceMs) child.kill();
    const verdict = this.watchdog.look(
      now,
      () => child.send({ type: "ping" }),
      () => [...this.#guests.values()].flatMap(({ attempts }) => [...attempts.values()]),
    );
    if (verdict) this.kill(verdict);
  }

  #start(bundle: Uint8Array): void {
    if (this.#over) return;
    const { log, memoryMb } = this.#options;
    const output = new Output(
      (text) => this.#masker.text(text),
      (text) => log("info", "tenant output", { ...this.#logFields(), text }),
    );
    try {
      this.#child = this.#options.takeChild();
      this.#child.assign(this.workload, bundle);
    } catch (error) {
      this.#child?.kill();
      log("error", "a tenant process could not be started", { ...this.#logFields(), error: messageOf(error) });
      throw new Error("The runner could not start a process. Its log says why.");
    }
    this.#child.listener = {
      frame: (frame) => this.#receive(frame),
      output: (text) => output.add(text),
      garbled: () => this.#garbled(),
      ended: (how) => {
        output.end();
        const heapFull = `The process ran out of memory: its heap outgrew the limit of ${memoryMb} MB.`;
        this.#end(this.#verdict?.reason ?? (output.sawHeapFull ? heapFull : `The process ${how}.`));
      },
    };
    for (const order of this.#early.splice(0)) this.#child.send(order);
  }

  #send(order: Order): void {
    if (this.#child) this.#child.send(order);
    else this.#early.push(order);
  }

  #receive(frame: unknown): void {
    this.watchdog.heard();
    const { data } = notice.safeParse(frame);
    switch (data?.type) {
      case "report":
        this.watchdog.stage = "working";
        this.#pass(data.id, data.report);
        break;
      case "ready":
        this.watchdog.stage = "ready";
        break;
      case "loaded":
        this.#loadEnded();
        break;
      case "pong":
        this.watchdog.answered();
        break;
      case "retiring":
        if (this.#retirement) this.#retirement.confirmed = true;
        for (const [id, guest] of this.#guests) this.#releaseIfDone(id, guest);
        break;
      case "stubborn":
        this.retire("Its process is being replaced, because an aborted step would not end.");
        break;
      case "dying":
        this.#verdict ??= { guilty: false, reason: `The process died of an uncaught exception: ${data.reason}` };
        break;
      default:
        if (isRecord(frame) && typeof frame.id === "string") this.#pass(frame.id, undefined);
        else this.#garbled();
    }
  }

  /** A process can speak only of the executions it was given, and never in the supervisor's voice. */
  #pass(id: string, report: Report | undefined): void {
    const guest = this.#guests.get(id);
    if (!guest) return;
    if (!report || isSupervisors(report) || guest.attempts.size > MAX_ATTEMPTS) {
      this.#dismiss(id, guest, { type: "crashed", reason: "The process sent a report that breaks the protocol." });
      return;
    }
    const masked = this.#masker.report(report, guest.task);
    if (report.type === "broken" || report.type === "unavailable") {
      // A failed import is remembered by its process, and so is a lock that was never released. The next has neither.
      const failedToLoad = report.type === "broken" && report.error.code === "BUNDLE_LOAD_FAILED";
      if (failedToLoad) this.#loadEnded(masked);
      if (failedToLoad || report.type === "unavailable") this.#closing = true;
      this.#dismiss(id, guest, masked);
    } else {
      if (guest.follow(report, this.#retirement?.confirmed ?? false)) guest.report(masked);
      if (this.#retirement) this.#releaseIfDone(id, guest);
    }
  }

  #loadEnded(failure?: Report): void {
    if (this.#loading) this.#options.loaded(failure);
    this.#loading = false;
  }

  #releaseIfDone(id: string, guest: Guest): void {
    if (!this.#retirement?.confirmed || guest.attempts.size > 0 || this.#guests.get(id) !== guest) return;
    this.#dismiss(id, guest, { type: "unavailable", reason: this.#retirement.reason });
  }

  #dismiss(id: string, guest: Guest, last?: Report): void {
    this.#guests.delete(id);
    if (guest.attempts.size > 0) this.watchdog.aborted();
    this.#send({ type: "close", id });
    if (this.#guests.size === 0) this.idleSince = performance.now();
    if (this.#closing) this.closeWhenEmpty();
    if (last) guest.report(last);
  }

  #garbled(): void {
    this.kill({ guilty: false, reason: "The process wrote something that is not a frame to file descriptor 4." });
  }

  #end(why: string): void {
    if (this.#over) return;
    this.#over = true;
    const guests = [...this.#guests.values()];
    const reason = this.#masker.text(why).slice(0, MAX_REASON_LENGTH);
    this.#guests.clear();
    this.#options.ended(this);
    if (guests.length > 0) this.#options.log("warn", "executions lost their process", { ...this.#logFields(), reason });
    const loading = (this.#loading && this.watchdog.stage !== "starting" && guests.length > 0) || undefined;
    if (loading) this.#loadEnded({ type: "crashed", reason, loading });
    // Before `ready` no tenant code has run, so the fault is the platform's. Later, as this may be inside a launch.
    queueMicrotask(() => {
      for (const { report, attempts } of guests) {
        const timedOut = this.#verdict?.guilty && attempts.size > 0 ? [...attempts.keys()] : undefined;
        report(
          this.watchdog.stage === "starting"
            ? { type: "unavailable", reason }
            : { type: "crashed", reason, timedOut, loading },
        );
      }
    });
  }

  #logFields(): Record<string, string> {
    return { ...this.workload.scope, version: this.workload.version };
  }
}

function isSupervisors(report: Report): boolean {
  if (report.type === "queued") return !report.stalled;
  return report.type === "crashed" || (report.type === "unavailable" && report.moves === undefined);
}
