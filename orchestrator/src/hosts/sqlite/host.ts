import { messageOf } from "@stepwell/sdk/wire";
import type { ActorKinds, Caller, Clock } from "../../actors/actor.ts";
import type { Services } from "../../services.ts";
import { addressOf } from "../keys.ts";
import { systemClock } from "../system-clock.ts";
import { Alarms } from "./alarms.ts";
import type { SqlDriver } from "./driver.ts";
import { IdleResidents } from "./idle-residents.ts";
import { type Residence, Resident } from "./resident.ts";
import { Tables } from "./tables.ts";

export interface SqliteHostOptions {
  driver: SqlDriver;
  kinds: ActorKinds;
  services: Services;
  /** Default: the system's. */
  clock?: Clock;
  /**
   * Runs `commit` when this turn's work is done. The later it does, the more writes share the commit: on Node pass
   * `setImmediate`. Default: `queueMicrotask`.
   */
  defer?(commit: () => void): void;
  /** How many actors with nothing to do stay in memory. Default 256. */
  maxIdle?: number;
}

export interface SqliteHost {
  call: Caller;
  /** No call is on its way, no write or output waits for a commit, and no alarm is running. Open calls may remain. */
  isQuiet(): boolean;
  /** When the earliest committed alarm is due. */
  nextAlarm(): number | null;
  /** Commits what is waiting, drops every actor, rejects their open calls and closes the driver. */
  close(): void;
}

/** Runs every actor on one SQLite database. All that they write in a turn of the event loop shares one commit. */
export function createSqliteHost(options: SqliteHostOptions): SqliteHost {
  const { driver, kinds, services, clock = systemClock, defer = queueMicrotask, maxIdle = 256 } = options;
  const tables = new Tables(driver);
  const residents = new Map<string, Resident>();
  const enlisted = new Set<Resident>();
  const idle = new IdleResidents(clock, maxIdle);
  const alarms = new Alarms({ tables, clock, log: (...line) => services.log(...line), resident });
  let turnIsEnding = false;
  let callsOnTheirWay = 0;
  let closed: Error | undefined;

  const call: Caller = async ({ kind, name, method, argument }) => {
    // Never on the caller's stack: it may be an actor, part-way through a change.
    callsOnTheirWay++;
    await undefined;
    callsOnTheirWay--;
    return resident(addressOf(kind, name)).receive(method, argument);
  };

  const residence: Residence = {
    kinds,
    tables,
    clock,
    services,
    call,
    enlist(writer) {
      enlisted.add(writer);
      endTurnSoon();
    },
    setIdle(one, isIdle) {
      if (isIdle) idle.add(one);
      else idle.delete(one);
      if (idle.overfull) endTurnSoon();
    },
    forget(one) {
      residents.delete(one.address);
      enlisted.delete(one);
      idle.delete(one);
    },
  };

  function resident(address: string): Resident {
    if (closed) throw closed;
    let found = residents.get(address);
    if (!found) {
      found = new Resident(residence, address);
      residents.set(address, found);
    }
    return found;
  }

  function endTurnSoon(): void {
    if (turnIsEnding) return;
    turnIsEnding = true;
    defer(() => {
      turnIsEnding = false;
      idle.evict();
      commit();
    });
  }

  function commit(): void {
    if (enlisted.size === 0) return;
    const writers = [...enlisted];
    enlisted.clear();
    try {
      tables.transaction(() => {
        for (const { storage } of writers) storage.flush();
      });
    } catch (cause) {
      services.log("error", "A commit failed", { actors: writers.length, reason: messageOf(cause) });
      const failure = new Error(`The write could not be stored: ${messageOf(cause)}`, { cause });
      for (const writer of writers) writer.drop(failure);
      return;
    }
    for (const { storage } of writers) if (storage.alarm !== null) alarms.expect(storage.alarm);
    for (const release of writers.map((writer) => writer.committed())) release();
  }

  const nextAlarm = (): number | null => tables.earliestAlarms(1)[0]?.at ?? null;
  const firstAlarm = nextAlarm();
  if (firstAlarm !== null) alarms.expect(firstAlarm);

  return {
    call,
    nextAlarm,
    isQuiet: () => !turnIsEnding && callsOnTheirWay === 0 && alarms.running === 0,
    close() {
      if (closed) return;
      closed = new Error("The engine is shutting down");
      alarms.stop();
      commit();
      for (const one of residents.values()) one.drop(closed);
      idle.stop();
      driver.close();
    },
  };
}
