import type { Records } from "../actors/records.ts";
import type { FlowAddress } from "../contracts/addresses.ts";
import type { Head, Origin } from "./state.ts";

const KEY = "t:ties";

/** The other actors that must hear when a run is gone. */
export interface Dependents extends Pick<Origin, "notify" | "alias"> {
  /** Every gate that it has entered. */
  gates: FlowAddress[];
}

/** What the origin and the head say, if they can be read, together with the spare copy. */
export function readDependents(records: Records, origin: Origin | undefined, head: Head | undefined): Dependents {
  return merge(records.tryGet<Dependents>(KEY), origin, head);
}

/** Keeps a spare copy, for when the origin or the head is damaged. A run with no ties neither reads nor writes it. */
export function saveDependents(records: Records, origin: Origin, head: Head): void {
  if (!origin.notify && !origin.alias && !head.admission?.gate && !head.slot) return;
  const stored = records.tryGet<Dependents>(KEY);
  const dependents = merge(stored, origin, head);
  if (JSON.stringify(dependents) !== JSON.stringify(stored)) records.put(KEY, dependents);
}

function merge(stored: Dependents | undefined, origin: Origin | undefined, head: Head | undefined): Dependents {
  const coordinators = [...(stored?.gates ?? [])];
  for (const coordinator of [head?.slot, head?.admission?.gate])
    if (coordinator && !coordinators.some(({ kind }) => kind === coordinator.kind)) coordinators.push(coordinator);
  return { notify: origin?.notify ?? stored?.notify, alias: origin?.alias ?? stored?.alias, gates: coordinators };
}
