import { pack, unpack } from "@stepwell/sdk/values";
import { fields } from "@stepwell/sdk/wire";
import * as z from "zod";
import { loadProblem } from "../decisions/code-faults.ts";
import { failureOf } from "../decisions/failures.ts";
import { problemOf } from "../decisions/leases.ts";
import type { KeysAnswer } from "../decisions/run-event.ts";
import type { RunHandle } from "../run-handle.ts";
import { runSeedOf } from "./run-seed.ts";
import { parseAnswer, queryRunner } from "./runner-query.ts";

const keys = z
  .object({ concurrency: fields.shortText, throttle: fields.shortText, debounce: fields.shortText })
  .partial();

/** Has a runner call the workflow's key functions, which are tenant code. */
export async function computeKeys(run: RunHandle, isolate?: boolean): Promise<KeysAnswer> {
  const { scope, version, collected, input } = run.state.origin;
  try {
    const list = collected ? unpack(input) : undefined;
    const oneInput = Array.isArray(list) ? pack(list.at(-1)) : input;
    const outcome = await queryRunner(run.context, {
      ...{ scope, version, isolate, timeoutMs: 60_000 },
      task: (publicUrl) => ({
        type: "keys",
        run: { ...runSeedOf(run.state, publicUrl), input: oneInput },
        replayTo: 0,
      }),
    });
    if (outcome.status === "error") {
      const problem = loadProblem({ type: "broken", error: outcome.error });
      if (problem !== undefined) return { problem };
      // Another run in the same process may have killed or blocked the process, so try once more in isolation.
      const mayBeInnocent = !isolate && ["PROCESS_CRASHED", "TIMEOUT"].includes(outcome.error.code ?? "");
      return mayBeInnocent ? await computeKeys(run, true) : { failure: outcome };
    }
    const answer = outcome.status === "ok" ? parseAnswer(keys, outcome.value) : undefined;
    return answer
      ? { keys: answer }
      : { failure: failureOf("Error", "invalid_key", "The workflow's key functions gave no usable keys.") };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}
