import { subscribe } from "node:diagnostics_channel";
import { EventEmitter } from "node:events";
import { syncBuiltinESMExports } from "node:module";
import { Socket } from "node:net";
import timers from "node:timers";
import timerPromises from "node:timers/promises";
import { isRecord } from "@stepwell/sdk/values";
import type { Caller, ExecutorHost } from "../executor/index.ts";

/** How long after its headers a response that nobody reads still counts. */
const UNREAD_BODY_MS = 10_000;
/** How long a socket that was written to, such as a database's, counts while no answer has come. */
const UNANSWERED_WRITE_MS = 30_000;
const PRUNE_AT = 1024;

type IsPending = () => boolean;

/**
 * Follows the timers, requests, queries and child processes that tenant code starts: whether a body has one pending, and
 * whether an attempt has ever started one. An async hook would see more, and would slow every promise of every step.
 * Intervals are left out: one that is never cleared would keep a sleeping run in memory.
 */
export function watchPendingIo(
  currentCaller: () => Caller | undefined,
): Pick<ExecutorHost, "hasPendingIo" | "hasStartedIo"> {
  const checksByBody = new WeakMap<object, IsPending[]>();
  const attemptsWithIo = new WeakSet<Caller>();

  /** The body that is starting I/O. If the caller is an attempt, the attempt is noted and there is no body. */
  function currentBody(): object | undefined {
    const caller = currentCaller();
    if (caller && !caller.body) attemptsWithIo.add(caller);
    return caller?.body;
  }

  function track(isPending: IsPending): void {
    const body = currentBody();
    if (!body) return;
    const list = checksByBody.get(body) ?? [];
    list.push(isPending);
    checksByBody.set(body, list.length % PRUNE_AT === 0 ? list.filter((check) => check()) : list);
  }

  /** Tracks I/O that is pending until the returned function is called. */
  function begin(): (afterMs?: number) => void {
    let until = Infinity;
    track(() => Date.now() < until);
    return (afterMs = 0) => {
      until = Date.now() + afterMs;
    };
  }

  globalThis.setTimeout = timers.setTimeout = new Proxy(setTimeout, {
    apply(target, self, values) {
      const timer: NodeJS.Timeout = Reflect.apply(target, self, values);
      // Node sets `_destroyed` when a timer has fired or been cleared, and has no public way to ask.
      if (currentBody()) track(() => !Reflect.get(timer, "_destroyed") && timer.hasRef());
      return timer;
    },
  });
  timerPromises.setTimeout = new Proxy(timerPromises.setTimeout, {
    apply(target, self, values) {
      const elapsed: Promise<unknown> = Reflect.apply(target, self, values);
      return currentBody() && values[2]?.ref !== false ? elapsed.finally(begin()) : elapsed;
    },
  });
  syncBuiltinESMExports();

  Socket.prototype.write = new Proxy(Socket.prototype.write, {
    apply(target, socket: Socket, values) {
      if (socket !== process.stdout && socket !== process.stderr && currentBody()) {
        const { bytesRead } = socket;
        const until = Date.now() + UNANSWERED_WRITE_MS;
        track(() => !socket.destroyed && socket.bytesRead === bytesRead && Date.now() < until);
      }
      return Reflect.apply(target, socket, values);
    },
  });

  const fetches = new WeakMap<object, (afterMs?: number) => void>();
  on("undici:request:create", "request", (request) => currentBody() && fetches.set(request, begin()));
  on("undici:request:headers", "request", (request) => fetches.get(request)?.(UNREAD_BODY_MS));
  on("undici:request:trailers", "request", (request) => fetches.get(request)?.());
  on("undici:request:error", "request", (request) => fetches.get(request)?.());

  const untilClosed = (emitter: object): void => {
    if (!currentBody() || !(emitter instanceof EventEmitter)) return;
    const end = begin();
    emitter.once("close", () => end());
  };
  on("http.client.request.start", "request", untilClosed);
  on("child_process", "process", untilClosed);

  return {
    hasPendingIo(body) {
      const pending = checksByBody.get(body)?.filter((check) => check());
      if (pending) checksByBody.set(body, pending);
      return pending !== undefined && pending.length > 0;
    },
    hasStartedIo: (attempt) => attemptsWithIo.has(attempt),
  };
}

function on(channel: string, field: string, listener: (subject: object) => unknown): void {
  subscribe(channel, (message) => {
    const subject = isRecord(message) ? message[field] : undefined;
    if (isRecord(subject)) listener(subject);
  });
}
