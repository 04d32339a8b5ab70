import type { Command, EncodedFrame } from "@stepwell/sdk/wire";
import type { Queued } from "./runners.ts";

/** How much of one tenant's large commands may be sent and not yet read by the runner. The last may pass it. */
const WINDOW_LENGTH = 512 * 1024;
/** Shorter commands are not counted, so quick steps need no receipts. */
const SMALL_LENGTH = 8 * 1024;

interface Lane {
  readonly tenant: string;
  commands: Queued[];
  /** Counted, and not covered by a receipt that has come. */
  unread: number;
  /** The part of `unread` that no receipt has been asked for. */
  unasked: number;
}

/**
 * One connection's unsent commands. Each tenant's keep their order, and tenants take turns.
 *
 * A receipt tells how far the runner has read. It is the `gone` that answers an `attach` of an id that no execution
 * has, so runners of every release give it.
 */
export class CommandQueue {
  readonly #encode: (command: Command) => string[];
  readonly #lanes = new Map<string, Lane>();
  /** The lanes that have commands and may have room. */
  readonly #ready = new Set<Lane>();
  readonly #receipts = new Map<string, { lane: Lane; length: number }>();
  #receiptCount = 0;

  constructor(encode: (command: Command) => string[]) {
    this.#encode = encode;
  }

  add(tenant: string, command: Queued): void {
    const lane = this.#lanes.get(tenant) ?? { tenant, commands: [], unread: 0, unasked: 0 };
    this.#lanes.set(tenant, lane);
    lane.commands.push(command);
    this.#ready.add(lane);
  }

  /** The frames that may be sent now, or with `all` every one. Lanes with no large command come first. */
  take({ all }: { all: boolean }): EncodedFrame[] {
    const small: EncodedFrame[][] = [];
    const large: EncodedFrame[][] = [];
    for (const lane of all ? this.#lanes.values() : this.#ready) {
      const { unread } = lane;
      const frames = this.#takeFrom(lane, all ? Infinity : WINDOW_LENGTH);
      (lane.unread === unread ? small : large).push(frames);
      if (lane.unread === 0) this.#lanes.delete(lane.tenant);
    }
    this.#ready.clear();
    return small.concat(large).flat();
  }

  /** Returns whether `id` is that of a receipt, after which there may be more to take. */
  receive(id: string): boolean {
    const receipt = this.#receipts.get(id);
    if (!receipt) return false;
    this.#receipts.delete(id);
    receipt.lane.unread -= receipt.length;
    this.#ready.add(receipt.lane);
    return true;
  }

  #takeFrom(lane: Lane, window: number): EncodedFrame[] {
    const frames: EncodedFrame[] = [];
    let taken = 0;
    for (const queued of lane.commands) {
      if (lane.unread >= window) break;
      taken++;
      const command = typeof queued === "function" ? queued() : queued;
      if (!command) continue;
      const texts = this.#encode(command);
      frames.push({ lane: lane.tenant, texts });
      const length = texts.reduce((sum, text) => sum + text.length, 0);
      if (length <= SMALL_LENGTH) continue;
      lane.unread += length;
      lane.unasked += length;
      if (lane.unasked >= window / 2) frames.push({ lane: lane.tenant, texts: this.#askForReceipt(lane) });
    }
    if (taken > 0) lane.commands = lane.commands.slice(taken);
    return frames;
  }

  #askForReceipt(lane: Lane): string[] {
    const id = `receipt:${++this.#receiptCount}`;
    this.#receipts.set(id, { lane, length: lane.unasked });
    lane.unasked = 0;
    return this.#encode({ type: "attach", id, ack: 0 });
  }
}
