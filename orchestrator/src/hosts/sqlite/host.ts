import type { ActorKinds, Caller, Clock, Services } from "../../actors/actor.ts";
import { addressOf } from "../keys.ts";
import { systemClock } from "../system-clock.ts";
import { Alarms } from "./alarms.ts";
import { Commits } from "./commits.ts";
import type { SqliteConnection } from "./connection.ts";
import { IdleActors } from "./idle-actors.ts";
import { type HostInternals, LoadedActor } from "./loaded-actor.ts";
import { Tables } from "./tables.ts";

export interface SqliteHostOptions {
  connection: SqliteConnection;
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
  /** Commits pending writes, drops every actor, rejects their open calls and closes the connection. */
  close(): void;
}

/** Runs every actor on one SQLite database. What they write in a turn of the event loop shares a commit. */
export function createSqliteHost(options: SqliteHostOptions): SqliteHost {
  const { connection, kinds, services, clock = systemClock, defer = queueMicrotask, maxIdle = 256 } = options;
  const tables = new Tables(connection);
  const loadedActors = new Map<string, LoadedActor>();
  const idle = new IdleActors(clock, maxIdle);
  const log: Services["log"] = (...line) => services.log(...line);
  const alarms = new Alarms({ tables, clock, log, load });
  const commits = new Commits({ tables, clock, log, endTurnSoon, alarmWasStored: (at) => alarms.expect(at) });
  let turnIsEnding = false;
  let callsOnTheirWay = 0;
  let closed: Error | undefined;

  const call: Caller = async ({ kind, name, method, argument }) => {
    // Yields first, because the caller may be an actor that is part-way through a change.
    callsOnTheirWay++;
    await undefined;
    callsOnTheirWay--;
    return load(addressOf(kind, name)).receive(method, argument);
  };

  const internals: HostInternals = {
    kinds,
    tables,
    clock,
    services,
    call,
    joinNextCommit: (writer) => commits.add(writer),
    setIdle(actor, isIdle) {
      if (isIdle) idle.add(actor);
      else idle.delete(actor);
      if (idle.overfull) endTurnSoon();
    },
    forget(actor) {
      loadedActors.delete(actor.address);
      commits.delete(actor);
      idle.delete(actor);
    },
  };

  function load(address: string): LoadedActor {
    if (closed) throw closed;
    let found = loadedActors.get(address);
    if (!found) {
      found = new LoadedActor(internals, address);
      loadedActors.set(address, found);
      commits.holdIfUnsynced(found);
    }
    return found;
  }

  function endTurnSoon(): void {
    if (turnIsEnding) return;
    turnIsEnding = true;
    defer(() => {
      turnIsEnding = false;
      idle.evict();
      commits.commit();
    });
  }

  const nextAlarm = (): number | null => tables.earliestAlarms(1)[0]?.at ?? null;
  const firstAlarm = nextAlarm();
  if (firstAlarm !== null) alarms.expect(firstAlarm);

  return {
    call,
    nextAlarm,
    isQuiet: () => !turnIsEnding && !commits.isSyncing && callsOnTheirWay === 0 && alarms.running === 0,
    close() {
      if (closed) return;
      closed = new Error("The engine is shutting down");
      alarms.stop();
      commits.close();
      for (const actor of loadedActors.values()) actor.drop(closed);
      idle.stop();
      connection.close();
    },
  };
}
