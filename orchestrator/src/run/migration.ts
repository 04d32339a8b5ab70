import { type Compatibility, compatibility, Refusal } from "@stepwell/sdk/wire";
import type { Target } from "../contracts/engine.ts";
import { problemOf } from "./decisions/leases.ts";
import { runSeedOf } from "./dispatch/run-seed.ts";
import { parseAnswer, queryRunner } from "./dispatch/runner-query.ts";
import type { RunHandle } from "./run-handle.ts";

const CHECK_TIMEOUT_MS = 120_000;
const TRIES = 3;

/** Replays the run's journal on `version`. No step runs, and the run does not change. */
export async function checkCompatibility(
  { context, state, journal }: RunHandle,
  version: string,
): Promise<Compatibility> {
  const { scope } = state.origin;
  const outcome = await queryRunner(context, {
    ...{ scope, version, timeoutMs: CHECK_TIMEOUT_MS },
    task: (publicUrl) => ({
      type: "check",
      run: runSeedOf(state, publicUrl),
      replayTo: state.head.ends.journal,
      mayThrow: state.head.execution?.problem !== undefined,
    }),
    journal: (after) => journal.after(after),
  }).catch((error: unknown) => {
    throw new Refusal("unavailable", `No runner could replay the run. ${problemOf(error)}`);
  });
  if (outcome.status === "error") return { compatible: false, reason: outcome.error.message };
  const answer = outcome.status === "ok" ? parseAnswer(compatibility, outcome.value) : undefined;
  return answer ?? { compatible: false, reason: "The runner gave no usable answer." };
}

/** Moves the run to the target version if its journal replays there, and has not grown during the check. */
export async function migrate(run: RunHandle, { version, policy }: Target): Promise<Compatibility> {
  const { head, origin } = run.state;
  // A stopping run whose code cannot be loaded has only its compensations left, and other code may run them.
  const isStuck = (): boolean => head.stop?.undoing === true && head.execution?.problem !== undefined;
  const isAtRest = (): boolean => head.status === "waiting" || head.status === "queued" || isStuck();
  for (let tries = 0; tries < TRIES; tries++) {
    if (head.ended)
      throw new Refusal(
        "conflict",
        `The run "${origin.runId}" is ${head.status}. Only an unfinished run can be migrated.`,
      );
    if (origin.version === version) return { compatible: true };
    const checkedThrough = head.ends.journal;
    const answer = await checkCompatibility(run, version);
    if (!answer.compatible) return answer;
    // An unreachable execution may have steps in flight that the journal does not show.
    if (head.ends.journal === checkedThrough && isAtRest() && head.execution?.lostAt === undefined) {
      run.tryApply({ type: "migrated", version, policy });
      return answer;
    }
  }
  return { compatible: false, reason: "The run is at work. Migrate it once it waits." };
}
