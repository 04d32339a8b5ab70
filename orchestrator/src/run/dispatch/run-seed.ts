import { BASE_PROTOCOL, isLongValue, LONG_VALUES_PROTOCOL, PROTOCOL, type RunSeed } from "@stepwell/sdk/wire";
import type { RunState } from "../state.ts";

/** What a runner needs of a run, beside its journal. */
export function runSeedOf({ origin, head, seeds }: RunState, publicUrl: string): RunSeed {
  const { scope, runId, inherit } = origin;
  return {
    id: runId,
    workflowId: origin.workflowId,
    labels: origin.labels ?? {},
    input: origin.parsedInput ?? origin.input,
    inputParsed: head.inputChecked === true,
    context: origin.context ?? "",
    startedAt: inherit?.clockAt ?? head.started?.at ?? origin.createdAt,
    seed: origin.seed,
    renewed: inherit?.renewed ?? [],
    tokens: {
      base: `${publicUrl}/t/${scope.tenant}/${scope.environment}/${encodeURIComponent(runId)}`,
      secret: origin.tokenSecret,
    },
    seeded: [...seeds.keys()],
    said: { ...head.said },
    serverProtocol: PROTOCOL,
  };
}

/** The oldest protocol that can carry the run. A runner that speaks an older one refuses it, and says why. */
export function protocolOf({ origin, head }: RunState): number {
  const hasLongValue = head.longValues || [origin.parsedInput ?? origin.input, origin.context].some(isLongValue);
  return hasLongValue ? LONG_VALUES_PROTOCOL : BASE_PROTOCOL;
}
