import { pack, unpack } from "@stepwell/sdk/values";
import { fields } from "@stepwell/sdk/wire";
import * as z from "zod";
import { askRunner, parseAnswer } from "../../question.ts";
import { loadProblem } from "../decisions/code-faults.ts";
import type { RunEvent } from "../decisions/decide.ts";
import { failureOf } from "../decisions/failures.ts";
import { type RunAccess, reasonOf } from "./run-access.ts";
import { seedOf } from "./seed.ts";

const keys = z
  .object({ concurrency: fields.shortText, throttle: fields.shortText, debounce: fields.shortText })
  .partial();

type Answer = Extract<RunEvent, { type: "keys" }>["answer"];

/** Has a runner call the workflow's key functions, which are tenant code. */
export async function computeKeys(run: RunAccess, isolate?: boolean): Promise<Answer> {
  const { scope, version, runId, collected, input } = run.state.origin;
  try {
    const list = collected ? unpack(input) : undefined;
    const oneInput = Array.isArray(list) ? pack(list.at(-1)) : input;
    const outcome = await askRunner(run.context, {
      ...{ scope, version, runId, isolate, timeoutMs: 60_000 },
      task: (publicUrl) => ({ type: "keys", run: { ...seedOf(run.state, publicUrl), input: oneInput }, replayTo: 0 }),
    });
    if (outcome.status === "error") {
      const problem = loadProblem({ type: "broken", error: outcome.error });
      if (problem !== undefined) return { problem };
      // Another run in the same process may have killed or blocked it.
      const mayBeInnocent = !isolate && ["PROCESS_CRASHED", "TIMEOUT"].includes(outcome.error.code ?? "");
      return mayBeInnocent ? await computeKeys(run, true) : { failure: outcome };
    }
    const answer = outcome.status === "ok" ? parseAnswer(keys, outcome.value) : undefined;
    return answer
      ? { keys: answer }
      : { failure: failureOf("Error", "invalid_key", "The workflow's key functions gave no usable keys.") };
  } catch (error) {
    return { problem: reasonOf(error) };
  }
}
