import { type Actor, type ActorContext, actorKinds, type Call, type Services } from "@stepwell/orchestrator";
import type { Simulator } from "./simulator.ts";

export type Commit = (actor: SimulatedActor, written: Map<string, string | undefined>) => void;

/** Makes the services of one instance of an actor. `isAlive` turns false when it crashes, and `onCrash` is then called. */
export type ServicesFor = (isAlive: () => boolean, onCrash: Set<() => void>) => Services;

const copy = (value: unknown) => JSON.parse(JSON.stringify(value ?? null));

/** An actor host that keeps the promises of the actor interface and no others, with a faulty network between actors. */
export class SimulatedHost {
  readonly actors = new Map<string, SimulatedActor>();
  readonly sim: Simulator;
  readonly servicesFor: ServicesFor;
  readonly onCommit: Commit;
  /** 0 where all actors share one clock. */
  readonly mostSkewMs: number;

  constructor(sim: Simulator, servicesFor: ServicesFor, onCommit: Commit) {
    this.sim = sim;
    this.servicesFor = servicesFor;
    this.onCommit = onCommit;
    this.mostSkewMs = sim.random() < 0.5 ? 0 : 30_000;
  }

  /** A call may be lost, doubled or delayed, and so may its answer. */
  call = (call: Call) =>
    new Promise((resolve, reject) => {
      const { sim } = this;
      const fail = () => sim.after(sim.upTo(2_000), () => reject(new Error("The network lost it")));
      const argument = copy(call.argument);
      const deliver = (answered: (answer: unknown) => void, failed: () => void) => {
        const address = `${call.kind}:${call.name}`;
        if (!this.actors.has(address)) this.actors.set(address, new SimulatedActor(this, call.kind, call.name));
        this.actors.get(address)!.receive(call.method, copy(argument), answered, failed);
      };
      if (sim.injectsFault(0.03))
        sim.after(sim.upTo(3_000), () =>
          deliver(
            () => {},
            () => {},
          ),
        );
      if (sim.injectsFault(0.03)) return fail();
      sim.after(sim.latency(), () =>
        deliver((answer) => (sim.injectsFault(0.03) ? fail() : sim.after(sim.latency(), () => resolve(answer))), fail),
      );
    });
}

/** One actor: its committed storage, and its running instance, if any. */
export class SimulatedActor {
  readonly durable = new Map<string, string>();
  readonly kind: string;
  readonly name: string;
  /** How far the actor's clock is ahead of the simulator's. */
  readonly skewMs: number;
  /** The committed alarm, on the simulator's clock. */
  alarm: number | null = null;
  readonly #host: SimulatedHost;
  #instance: Instance | undefined;
  #cancelAlarm = () => {};

  constructor(host: SimulatedHost, kind: string, name: string) {
    this.#host = host;
    this.kind = kind;
    this.name = name;
    this.skewMs = host.sim.upTo(2 * host.mostSkewMs) - host.mostSkewMs;
  }

  receive(method: string, argument: unknown, answered: (answer: unknown) => void, failed: () => void) {
    const instance = this.#awake();
    instance.onCrash.add(failed);
    Promise.resolve(instance.actor.receive(method, argument)).then(
      (result) => {
        const answer = copy(result);
        instance.whenDurable(() => instance.onCrash.delete(failed) && answered(answer));
      },
      (error) => this.#host.sim.check(!instance.alive, () => `${this.kind}.${method} threw ${error.stack}`),
    );
  }

  /** As `kill -9` would: what is not committed is lost, and the actor is told nothing. */
  crash() {
    const instance = this.#instance;
    if (!instance) return;
    this.#instance = undefined;
    instance.alive = false;
    for (const notify of instance.onCrash) notify();
    this.#arm();
  }

  #arm() {
    const { sim } = this.#host;
    this.#cancelAlarm();
    if (this.alarm === null) return;
    const lateMs = sim.injectsFault(0.05) ? sim.upTo(5_000) : 0;
    this.#cancelAlarm = sim.after(this.alarm - sim.time + lateMs, () => this.#ring());
  }

  async #ring() {
    const { sim } = this.#host;
    const instance = this.#awake();
    // An alarm that was replaced, and not yet committed, must not ring for the new time.
    if (instance.alarm === null || instance.alarm > sim.time) return;
    const sets = instance.alarmSets;
    await instance.actor.alarm();
    if (instance.alive && sim.injectsFault(0.05)) await instance.actor.alarm();
    if (instance.alarmSets === sets) instance.context.setAlarm(null);
  }

  #awake(): Instance {
    if (this.#instance) return this.#instance;
    const { sim, call, servicesFor, onCommit } = this.#host;
    const { skewMs } = this;
    const rows = new Map(this.durable);
    let written = new Map<string, string | undefined>();
    let afterCommit: Array<() => void> | undefined;
    let committedSets = 0;

    const commit = () => {
      if (!instance.alive) return;
      if (sim.injectsFault(0.01)) return this.crash();
      for (const [key, value] of written) {
        if (value === undefined) this.durable.delete(key);
        else this.durable.set(key, value);
      }
      this.alarm = instance.alarm;
      if (committedSets !== instance.alarmSets) this.#arm();
      committedSets = instance.alarmSets;
      onCommit(this, written);
      written = new Map();
      if (sim.injectsFault(0.01)) return this.crash();
      const waiting = afterCommit!;
      afterCommit = undefined;
      for (const send of waiting) if (instance.alive) send();
    };
    const touch = () => {
      if (instance.alive && sim.injectsFault(0.002)) this.crash();
      if (!afterCommit) sim.after(sim.upTo(4), commit);
      afterCommit ??= [];
    };
    const write = (key: string, value: string | undefined) => {
      touch();
      written.set(key, value);
      if (value === undefined) rows.delete(key);
      else rows.set(key, value);
    };
    const whenDurable = (send: () => void) => void (instance.alive && (afterCommit ? afterCommit.push(send) : send()));
    const onCrash = new Set<() => void>();

    const context: ActorContext = {
      name: this.name,
      storage: {
        get: (key) => rows.get(key),
        put: write,
        delete: (key) => write(key, undefined),
        list({ start, end, limit, reverse }) {
          const found = [...rows].filter(([key]) => key >= start && key < end).sort(([a], [b]) => (a < b ? -1 : 1));
          return (reverse ? found.reverse() : found).slice(0, limit);
        },
        deleteAll() {
          for (const key of [...rows.keys()]) write(key, undefined);
          context.setAlarm(null);
        },
      },
      clock: {
        isShared: this.#host.mostSkewMs === 0,
        now: () => sim.time + skewMs,
        after: (ms, fn) => sim.after(ms, () => instance.alive && fn()),
      },
      services: servicesFor(() => instance.alive, onCrash),
      setAlarm(at) {
        touch();
        instance.alarm = at === null ? null : at - skewMs;
        instance.alarmSets++;
      },
      call: (request) => new Promise((resolve, reject) => whenDurable(() => void call(request).then(resolve, reject))),
      whenDurable,
      hold: () => () => {},
      reset: (cause: any) => sim.check(!instance.alive, () => `${this.kind} ${this.name} was reset: ${cause?.stack}`),
    };
    const instance = { alive: true, alarm: this.alarm, alarmSets: 0, context, whenDurable, onCrash } as Instance;
    this.#instance = instance;
    instance.actor = (actorKinds as any)[this.kind](context);
    return instance;
  }
}

interface Instance {
  actor: Actor;
  context: ActorContext;
  alive: boolean;
  alarm: number | null;
  alarmSets: number;
  onCrash: Set<() => void>;
  whenDurable(send: () => void): void;
}
