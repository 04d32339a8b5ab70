import type { Records } from "../actors/records.ts";
import type { FlowAddress } from "../contracts/actor-addresses.ts";
import type { Head, Origin } from "./state.ts";

const KEY = "t:ties";

/** The other actors that must be told when a run is deleted. Stored under `t:ties`. */
export interface Dependents extends Pick<Origin, "notify" | "alias"> {
  /** Every flow-control coordinator that the run has entered. The field keeps its stored spelling. */
  gates: FlowAddress[];
}

/** The dependents named by the origin and the head, if those can be read, and by the spare copy. */
export function readDependents(records: Records, origin: Origin | undefined, head: Head | undefined): Dependents {
  return merge(records.tryGet<Dependents>(KEY), origin, head);
}

/** Stores a spare copy, in case the origin or head is damaged. A run with no dependents never reads or writes it. */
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
