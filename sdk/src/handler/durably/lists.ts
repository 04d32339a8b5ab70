import { hasCode } from "../../client/errors.ts";
import { limits } from "../../protocol/values/index.ts";
import type * as wire from "../../protocol/wire/index.ts";
import type { ListFilter } from "../auth-adapter.ts";
import type { RequestGuard } from "../request-guard.ts";
import { clientRun, stepRecord } from "./records.ts";

const PAGE_SIZE = 1_000;
/** Durably has no limit on a list. This limit is far above any page that its hooks ask for. */
const MAX_RUNS = 10_000;

/** Fetches the large values that Durably's lists include and Stepwell's omit, up to a budget for each response. */
class FetchBudget {
  #bytes = 2 * limits.valueBytes;

  async withOmittedValues<T extends { omitted?: string[] }>(record: T, fetchFull: () => Promise<T>): Promise<T> {
    if (!record.omitted?.length || this.#bytes <= 0) return record;
    try {
      const full = await fetchFull();
      this.#bytes -= JSON.stringify(full).length;
      return full;
    } catch (error) {
      if (error instanceof Response || hasCode(error, "not_found")) return record;
      throw error;
    }
  }
}

export async function listRuns(guard: RequestGuard, asked: ListFilter): Promise<object[]> {
  const { limit = MAX_RUNS, offset, ...filter } = await guard.narrow(asked, "list");
  const wanted = Math.min(limit, MAX_RUNS);
  const budget = new FetchBudget();
  const records: object[] = [];
  let cursor: string | null | undefined;
  for (let read = 0; cursor !== null && read < wanted; read += PAGE_SIZE) {
    const position = cursor === undefined ? { offset } : { cursor };
    const page = await guard.page(filter, { ...position, limit: Math.min(wanted - read, PAGE_SIZE) });
    for (const run of page.runs)
      records.push(clientRun(await budget.withOmittedValues(run, () => guard.run(run.id, "read"))));
    cursor = page.nextCursor;
  }
  return records;
}

/** As in Durably, a step in flight has no row. */
export async function listSteps(guard: RequestGuard, run: wire.Run): Promise<object[]> {
  const budget = new FetchBudget();
  const records: object[] = [];
  let index = 0;
  for (let cursor: string | null | undefined; cursor !== null; ) {
    const page: wire.StepPage = await guard.get(run, ["steps"], { cursor, limit: PAGE_SIZE });
    for (const step of page.steps.filter(({ kind }) => kind === "step")) {
      if (step.status !== "running" && step.status !== "retrying") {
        const full = await budget.withOmittedValues(step, () =>
          guard.get<wire.Step>(run, ["step"], { address: step.address }),
        );
        records.push(stepRecord(run.id, full, index));
      }
      index++;
    }
    cursor = page.nextCursor;
  }
  return records;
}
