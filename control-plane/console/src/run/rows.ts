import { keyOf, type Step, type StepPage } from "@stepwell/sdk/wire";
import { type UseQueryResult, useQueries } from "@tanstack/react-query";
import { useMemo } from "react";
import { api, path } from "../api/client.ts";

/** An operation of the run, or of a child that has been expanded under it. */
export interface Row {
  key: string;
  runId: string;
  step: Step;
  depth: number;
}

const CHILD_STEPS = 1_000;

function pagesOf(results: Array<UseQueryResult<StepPage>>): Array<StepPage | undefined> {
  return results.map((result) => result.data);
}

/** The waterfall's rows. A child shows its first steps; its own page has them all. */
export function useRows(runId: string, steps: Step[], expanded: string[], live: boolean): Row[] {
  const pages = useQueries({
    queries: expanded.map((id) => ({
      queryKey: ["child steps", id, live],
      queryFn: () =>
        api.request<StepPage>("GET", path`/api/runs/${id}/steps`, { query: { timeline: true, limit: CHILD_STEPS } }),
      refetchInterval: live && 1_000,
    })),
    combine: pagesOf,
  });
  return useMemo(() => {
    function rowsOf(id: string, own: Step[], depth: number): Row[] {
      return own.flatMap((step) => {
        const row = { key: `${depth > 0 ? `${id}/` : ""}${keyOf(step.kind, step.address)}`, runId: id, step, depth };
        const page = step.childRunId && pages[expanded.indexOf(step.childRunId)];
        return page ? [row, ...rowsOf(step.childRunId ?? "", page.steps, depth + 1)] : row;
      });
    }
    return rowsOf(runId, steps, 0);
  }, [runId, steps, expanded, pages]);
}
