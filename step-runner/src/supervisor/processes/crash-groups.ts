import { randomUUID } from "node:crypto";
import type { Report } from "@stepwell/sdk/wire";
import { type HostedExecution, lastBegun } from "./hosted-execution.ts";

// The search for what killed a shared process. Its executions are split into groups, each of which is repeated in a
// process of its own. Only the culprit's group dies again, and is split again, until the culprit is alone. The run
// actors carry the groups' names, so the search needs no state here, and goes on at any runner.

type Shared = NonNullable<Extract<Report, { type: "crashed" }>["shared"]>;
type Member = Pick<HostedExecution, "attempts" | "latest">;

/** A round costs the steps' own time, and a group only the start of a process, so the split is wide. */
const GROUPS = 8;
/** With a named suspect, the rest are probably innocent. They are still halved, in case the name is wrong. */
const GROUPS_BESIDE_NAMED = 2;
/** An attempt that began this shortly before the death is suspected. */
const JUST_BEGUN_MS = 250;

export interface Death<T extends Member> {
  executions: T[];
  at: number;
  /** The attempt in whose async context the process says that it exited. */
  named?: { execution: T; key: string };
  /** The process was a group's, so an earlier clue has missed. */
  wasGroup: boolean;
}

/** Says how each execution of a dead process is to be repeated. */
export function splitAfterDeath<T extends Member>({ executions, at, named, wasGroup }: Death<T>): Map<T, Shared> {
  const isNamed = named?.execution.attempts.has(named.key) === true;
  const suspect = isNamed ? named : lastBegun(executions, at - JUST_BEGUN_MS);
  const count = isNamed && !wasGroup ? GROUPS_BESIDE_NAMED : GROUPS;
  const pieces = executions.reduce((sum, { attempts }) => sum + Math.max(1, attempts.size), 0);
  if (pieces <= count) return new Map(executions.map((execution) => [execution, {}]));
  const search = randomUUID();
  // Those with steps come first, so that they are dealt evenly.
  const dealt = executions.toSorted((a, b) => b.attempts.size - a.attempts.size);
  return new Map(
    dealt.map((execution, index) => [
      execution,
      { group: `${search}.${index % count}`, suspects: execution === suspect?.execution ? [suspect.key] : undefined },
    ]),
  );
}
