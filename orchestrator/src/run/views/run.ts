import type { Run } from "@stepwell/sdk/wire";
import { type Detail, valueFields } from "../../contracts/value-fields.ts";
import { waitingOnOf } from "../decisions/status.ts";
import type { RunState } from "../state.ts";

export function runView(state: RunState, detail: Detail): Run {
  const { origin, head, result } = state;
  const { started, completed, failedCompensations } = head.counts;
  return {
    id: origin.runId,
    workflowId: origin.workflowId,
    workflowVersion: origin.version,
    status: head.status,
    ...valueFields(detail, { input: origin.input, output: result?.error ? undefined : result?.output }),
    error: result?.error ?? null,
    progress: head.progress ?? null,
    labels: origin.labels ?? {},
    tags: origin.tags ?? [],
    waitingOn: waitingOnOf(state),
    createdAt: origin.createdAt,
    startedAt: head.started?.at ?? null,
    completedAt: head.ended?.at ?? null,
    source: origin.source,
    steps: { started, completed, failedCompensations: failedCompensations || undefined },
    concurrencyKey: head.concurrencyKey ?? origin.concurrencyKey,
    supersededBy: head.stop?.supersededBy,
    resumedAs: head.resumedAs?.at(-1),
  };
}
