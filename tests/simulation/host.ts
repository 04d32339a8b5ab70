import { type Actor, type ActorContext, actorKinds, type Call, type Services } from "@stepwell/orchestrator";
import type { World } from "./world.ts";

export type Commit = (cell: Cell, written: Map<string, string | undefined>) => void;

/** What one instance of an actor may reach. `isAlive` turns false when it crashes, and `onCrash` is then called. */
export type ServicesFor = (isAlive: () => boolean, onCrash: Set<() => void>) => Services;

const copy = (value: unknown) => JSON.parse(JSON.stringify(value ?? null));

/** Actors on a host that keeps the actor interface's promises and nothing more, joined by a bad network. */
export class Host {
  readonly cells = new Map<string, Cell>();
  readonly world: World;
  readonly servicesFor: ServicesFor;
  readonly onCommit: Commit;
  /** 0 where all actors share one clock. */
  readonly mostSkewMs: number;

  constructor(world: World, servicesFor: ServicesFor, onCommit: Commit) {
    this.world = world;
    this.servicesFor = servicesFor;
    this.onCommit = onCommit;
    this.mostSkewMs = world.random() < 0.5 ? 0 : 30_000;
  }

  /** A call may be lost, doubled or delayed, and so may its answer. */
  call = (call: Call) =>
    new Promise((resolve, reject) => {
      const { world } = this;
      const fail = () => world.after(world.upTo(2_000), () => reject(new Error("The network lost it")));
      const argument = copy(call.argument);
      const deliver = (answered: (answer: unknown) => void, failed: () => void) => {
        const address = `${call.kind}:${call.name}`;
        if (!this.cells.has(address)) this.cells.set(address, new Cell(this, call.kind, call.name));
        this.cells.get(address)!.receive(call.method, copy(argument), answered, failed);
      };
      if (world.strikes(0.03))
        world.after(world.upTo(3_000), () =>
          deliver(
            () => {},
            () => {},
          ),
        );
      if (world.strikes(0.03)) return fail();
      world.after(world.latency(), () =>
        deliver((answer) => (world.strikes(0.03) ? fail() : world.after(world.latency(), () => resolve(answer))), fail),
      );
    });
}

/** One actor: what is durable, and the instance that is running, if any. */
export class Cell {
  readonly durable = new Map<string, string>();
  readonly kind: string;
  readonly name: string;
  /** How far its clock is ahead of the world's. */
  readonly skewMs: number;
  /** On the world's clock. */
  alarm: number | null = null;
  readonly #host: Host;
  #instance: Instance | undefined;
  #cancelAlarm = () => {};

  constructor(host: Host, kind: string, name: string) {
    this.#host = host;
    this.kind = kind;
    this.name = name;
    this.skewMs = host.world.upTo(2 * host.mostSkewMs) - host.mostSkewMs;
  }

  receive(method: string, argument: unknown, answered: (answer: unknown) => void, failed: () => void) {
    const instance = this.#awake();
    instance.onCrash.add(failed);
    Promise.resolve(instance.actor.receive(method, argument)).then(
      (result) => {
        const answer = copy(result);
        instance.whenDurable(() => instance.onCrash.delete(failed) && answered(answer));
      },
      (error) => this.#host.world.check(!instance.alive, () => `${this.kind}.${method} threw ${error.stack}`),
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
    const { world } = this.#host;
    this.#cancelAlarm();
    if (this.alarm === null) return;
    const lateMs = world.strikes(0.05) ? world.upTo(5_000) : 0;
    this.#cancelAlarm = world.after(this.alarm - world.time + lateMs, () => this.#ring());
  }

  async #ring() {
    const { world } = this.#host;
    const instance = this.#awake();
    // An alarm that was replaced, and not yet committed, must not ring for the new time.
    if (instance.alarm === null || instance.alarm > world.time) return;
    const sets = instance.alarmSets;
    await instance.actor.alarm();
    if (instance.alive && world.strikes(0.05)) await instance.actor.alarm();
    if (instance.alarmSets === sets) instance.context.setAlarm(null);
  }

  #awake(): Instance {
    if (this.#instance) return this.#instance;
    const { world, call, servicesFor, onCommit } = this.#host;
    const { skewMs } = this;
    const rows = new Map(this.durable);
    let written = new Map<string, string | undefined>();
    let gate: Array<() => void> | undefined;
    let committedSets = 0;

    const commit = () => {
      if (!instance.alive) return;
      if (world.strikes(0.01)) return this.crash();
      for (const [key, value] of written) {
        if (value === undefined) this.durable.delete(key);
        else this.durable.set(key, value);
      }
      this.alarm = instance.alarm;
      if (committedSets !== instance.alarmSets) this.#arm();
      committedSets = instance.alarmSets;
      onCommit(this, written);
      written = new Map();
      if (world.strikes(0.01)) return this.crash();
      const waiting = gate!;
      gate = undefined;
      for (const send of waiting) if (instance.alive) send();
    };
    const touch = () => {
      if (instance.alive && world.strikes(0.002)) this.crash();
      if (!gate) world.after(world.upTo(4), commit);
      gate ??= [];
    };
    const write = (key: string, value: string | undefined) => {
      touch();
      written.set(key, value);
      if (value === undefined) rows.delete(key);
      else rows.set(key, value);
    };
    const whenDurable = (send: () => void) => void (instance.alive && (gate ? gate.push(send) : send()));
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
        now: () => world.time + skewMs,
        after: (ms, fn) => world.after(ms, () => instance.alive && fn()),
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
      reset: (cause: any) => world.check(!instance.alive, () => `${this.kind} ${this.name} was reset: ${cause?.stack}`),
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
