import { backgroundTimers } from "@stepwell/sdk/wire";
import type { Launcher } from "../../executor/index.ts";
import { Slots } from "./slots.ts";
import { type Gate, Ticket } from "./ticket.ts";

/** An execution whose engine has been silent for this long may have been replaced, and is not worth a slot. */
const UNANSWERED_MS = 10_000;

export interface AdmissionOptions {
  capacity: number;
  /** What slots stand for, in the plural, to tell a run why it is queued. */
  what: string;
  /** Whether an execution keeps its slot while it only waits. */
  holdsWhileIdle?: boolean;
}

/** Holds executions back until there is a slot for them. One that only waits gives its slot up. */
export class Admission {
  readonly slots: Slots;
  readonly #gate: Gate;
  #sweeping = false;

  constructor(inner: Launcher, { capacity, what, holdsWhileIdle = false }: AdmissionOptions) {
    this.slots = new Slots(capacity, backgroundTimers);
    this.#gate = {
      inner,
      slots: this.slots,
      what,
      holdsWhileIdle,
      timers: backgroundTimers,
      unlaunched: new Set(),
      unanswered: new Map(),
      crowded: () => this.#sweep(),
    };
  }

  readonly launch: Launcher = (open, report) => new Ticket(this.#gate, open, report);

  /** Hands back every execution that has not begun. */
  refuseQueued(reason: string): void {
    for (const ticket of this.#gate.unlaunched) ticket.refuse(reason);
  }

  /** Takes slots back from executions that nobody answers, for as long as others are waiting. */
  #sweep(): void {
    if (this.#sweeping || this.slots.queued === 0) return;
    this.#sweeping = true;
    for (const [ticket, since] of this.#gate.unanswered) if (performance.now() - since >= UNANSWERED_MS) ticket.rest();
    backgroundTimers.after(UNANSWERED_MS / 2, () => {
      this.#sweeping = false;
      this.#sweep();
    });
  }
}
