import type { Records } from "../actors/records.ts";
import type { Address } from "../addresses.ts";
import type { Head, Origin } from "./state.ts";

const KEY = "t:ties";

/** The other actors that must hear when a run is gone. */
export interface Ties extends Pick<Origin, "notify" | "alias"> {
  /** Every gate that it has entered. */
  gates: Array<Address<"slots" | "throttle" | "debounce">>;
}

/** What the origin and the head say, if they can be read, together with the spare copy. */
export function readTies(records: Records, origin: Origin | undefined, head: Head | undefined): Ties {
  return merge(records.getIfSound<Ties>(KEY), origin, head);
}

/** Keeps a spare copy, for when the origin or the head is damaged. A run with no ties neither reads nor writes it. */
export function saveTies(records: Records, origin: Origin, head: Head): void {
  if (!origin.notify && !origin.alias && !head.admission?.gate && !head.slot) return;
  const stored = records.getIfSound<Ties>(KEY);
  const ties = merge(stored, origin, head);
  if (JSON.stringify(ties) !== JSON.stringify(stored)) records.put(KEY, ties);
}

function merge(stored: Ties | undefined, origin: Origin | undefined, head: Head | undefined): Ties {
  const gates = [...(stored?.gates ?? [])];
  for (const gate of [head?.slot, head?.admission?.gate])
    if (gate && !gates.some(({ kind }) => kind === gate.kind)) gates.push(gate);
  return { notify: origin?.notify ?? stored?.notify, alias: origin?.alias ?? stored?.alias, gates };
}
