import { byteLength } from "@stepwell/sdk/values";
import { keyOf } from "@stepwell/sdk/wire";
import type { StartRequest } from "../contracts/run.ts";
import type { Origin, RunState } from "./state.ts";
import { TrackedMap } from "./tracked-map.ts";

/** The state of a run about to be created. `secrets` are fresh random strings, which a decision cannot make. */
export function initialState(
  request: StartRequest,
  now: number,
  secrets: Pick<Origin, "format" | "seed" | "tokenSecret" | "executionPrefix">,
): RunState {
  const { seedResults = [], delayMs, ...rest } = request;
  const dueAt = delayMs ? Math.min(now + delayMs, 8.64e15) : undefined;
  const origin: Origin = { ...rest, ...secrets, createdAt: now, dueAt };
  if (request.inherit) {
    const { seed, tokenSecret, parsedInput } = request.inherit;
    Object.assign(origin, { seed, tokenSecret, parsedInput });
  }
  const state: RunState = {
    origin,
    head: {
      status: "queued",
      // Number 1 belongs to the frame `run.created`.
      seq: 1,
      ends: { journal: 0, logs: 0, notes: 0 },
      restedAt: -1,
      epoch: 0,
      inputChecked: origin.parsedInput !== undefined || undefined,
      said: { count: 0, before: 0 },
      counts: { operations: 0, started: 0, completed: 0, compensable: 0, failedCompensations: 0, logLines: 0 },
      valueBytes: byteLength(origin.input) + byteLength(origin.context ?? ""),
      logBytes: 0,
      computeMs: 0,
      revision: 0,
      indexed: 0,
    },
    ...emptyTables(),
  };
  for (const [address, output] of seedResults) {
    state.seeds.set(keyOf("step", address), output);
    state.head.valueBytes += byteLength(output);
  }
  return state;
}

export function emptyTables(): Omit<RunState, "origin" | "head" | "result"> {
  return {
    operations: new TrackedMap(),
    inbox: new TrackedMap(),
    seeds: new TrackedMap(),
    withdrawn: new TrackedMap(),
    cursors: new TrackedMap(),
  };
}
