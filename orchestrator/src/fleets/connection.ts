import { isRecord } from "@stepwell/sdk/values";
import {
  ABILITIES,
  EMPTY_SHA256,
  FrameReader,
  FrameWriter,
  Heartbeat,
  type RunnerAbility,
  reply,
  replySignature,
  runnerPaths,
  SILENCE_MS,
  type Socket,
  secretsEqual,
  signatureHeaders,
  type Timers,
  toLine,
} from "@stepwell/sdk/wire";
import * as z from "zod";
import { CommandQueue } from "./command-queue.ts";
import type { LinkListener, Queued } from "./runners.ts";
import type { RunnerAddress, Transport } from "./transport.ts";

/** The longest greeting worth reading. */
const MAX_GREETING_LENGTH = 4096;

/**
 * How many frames one turn handles. Runs whose frames are answered together come back together, and would pass from
 * process to process as one convoy, with the other cores idle. Answering part of them first keeps every process at work.
 */
const FRAMES_PER_TURN = 14;
/** Frames past this many are handled at once, which keeps a runner from sending faster than they are. */
const MAX_UNHANDLED_FRAMES = 1_024;

/**
 * Compiled because every step's frames are parsed with it. Where code cannot be generated, zod returns the plain
 * schema.
 */
const compiledReply = /* @__PURE__ */ z.compile(reply);

/** One WebSocket to a runner, and the executions that listen on it. */
export class Connection {
  readonly #listeners = new Map<string, LinkListener>();
  readonly #reader = new FrameReader();
  readonly #socket: Socket;
  readonly #writer: FrameWriter;
  readonly #heartbeat: Heartbeat;
  readonly #failed: (reason: string) => void;
  readonly #greeting: string;
  /** Commands hold the tenant's variables, so they wait here until the runner has proved that it knows the secret. */
  readonly #queue = new CommandQueue((command) => this.#writer.encode(command));
  #abilities: unknown[] = [];
  readonly #nextTurn: Transport["nextTurn"];
  #unhandled: unknown[] = [];
  #isTurnDue = false;
  #isFlushDue = false;
  #state: "opening" | "open" | "closed" = "opening";
  #unprovenLength = 0;
  #closing = false;

  /** `failed` is called before the listeners are told. */
  constructor({ secret, transport }: RunnerAddress, failed: (reason: string) => void, timers?: Timers) {
    const path = runnerPaths.executions;
    const headers = signatureHeaders(secret, { method: "GET", path, bodySha256: EMPTY_SHA256 });
    this.#failed = failed;
    this.#nextTurn = transport.nextTurn?.bind(transport);
    this.#greeting = replySignature(secret, path, headers, EMPTY_SHA256);
    this.#socket = transport.connect(path, headers, {
      message: (text) => this.#read(text),
      closed: (reason) => {
        this.#handle(Infinity);
        this.fail(reason);
      },
    });
    this.#writer = new FrameWriter(this.#socket);
    this.#heartbeat = new Heartbeat(
      () => this.#state === "open" && this.#socket.send("\n"),
      () => this.fail(`It sent nothing for ${SILENCE_MS / 1000} s.`),
      timers,
    );
  }

  /** Whether the runner has said that it has the ability. */
  can(ability: RunnerAbility): boolean {
    return this.#abilities.includes(ability);
  }

  listen(id: string, listener: LinkListener): void {
    this.#listeners.set(id, listener);
  }

  unlisten(id: string, listener: LinkListener): void {
    if (this.#listeners.get(id) === listener) this.#listeners.delete(id);
  }

  send(tenant: string, command: Queued): void {
    this.#queue.add(tenant, command);
    this.#flushSoon();
  }

  /** Closes the socket once the queued commands have been sent. */
  close(): void {
    this.#closing = true;
    this.#flush();
  }

  fail(reason: string): void {
    if (this.#state === "closed") return;
    this.#end();
    this.#failed(reason);
    for (const listener of [...this.#listeners.values()]) listener.closed(reason);
  }

  #flushSoon(): void {
    if (this.#isFlushDue) return;
    this.#isFlushDue = true;
    queueMicrotask(() => {
      this.#isFlushDue = false;
      this.#flush();
    });
  }

  #flush(): void {
    if (this.#state !== "open") return;
    this.#writer.write(this.#queue.take({ all: this.#closing }));
    if (!this.#closing) return;
    this.#writer.flush();
    this.#end();
  }

  #end(): void {
    this.#state = "closed";
    this.#heartbeat.stop();
    this.#socket.close();
  }

  #read(text: string): void {
    if (this.#state === "closed") return;
    if (this.#state === "open") this.#heartbeat.heard();
    else this.#unprovenLength += text.length;
    let frames: unknown[];
    try {
      if (this.#unprovenLength > MAX_GREETING_LENGTH) throw new RangeError("The greeting is too long.");
      frames = this.#reader.read(text);
    } catch {
      this.fail("It sent something that is not a frame.");
      return;
    }
    this.#unhandled = this.#unhandled.concat(frames);
    const excess = this.#unhandled.length - (this.#nextTurn ? MAX_UNHANDLED_FRAMES : 0);
    if (excess > 0) this.#handle(excess);
    if (!this.#isTurnDue) this.#takeTurn();
  }

  #takeTurn(): void {
    this.#handle(FRAMES_PER_TURN);
    this.#isTurnDue = this.#unhandled.length > 0;
    if (this.#isTurnDue) this.#nextTurn?.(() => this.#takeTurn());
  }

  #handle(count: number): void {
    for (const frame of this.#unhandled.splice(0, count)) {
      if (this.#state === "opening") this.#greet(frame);
      else if (this.#state === "open") this.#route(frame);
    }
  }

  #greet(frame: unknown): void {
    if (isRecord(frame) && typeof frame.signature === "string" && secretsEqual(this.#greeting, frame.signature)) {
      this.#state = "open";
      // A runner that names no abilities would hang up on a `hello`.
      if (Array.isArray(frame.abilities)) {
        this.#abilities = frame.abilities;
        this.#writer.sendsParts = this.can("parts");
        this.#socket.send(toLine({ type: "hello", abilities: ABILITIES }));
      }
      this.#flush();
    } else {
      this.fail("It did not prove that it knows the fleet's secret.");
    }
  }

  #route(frame: unknown): void {
    const parsed = compiledReply.safeParse(frame);
    const broken = "It sent a frame that breaks the protocol.";
    if (parsed.data?.type === "gone" && this.#queue.receive(parsed.data.id)) this.#flushSoon();
    else if (parsed.success) this.#listeners.get(parsed.data.id)?.receive(parsed.data);
    else if (isRecord(frame) && typeof frame.id === "string") this.#listeners.get(frame.id)?.closed(broken);
    else this.fail(broken);
  }
}
