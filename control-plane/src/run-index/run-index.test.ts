import type { RunFilter } from "@stepwell/sdk/api";
import { type Run, runStatus } from "@stepwell/sdk/wire";
import * as fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { countByStatus } from "../stats/overview.ts";
import { openIndex, scope, T0, update } from "./run-index.fixture.ts";
import { PIECE_CHARACTERS } from "./run-index.ts";

const ids = ({ runs }: { runs: Run[] }) => runs.map(({ id }) => id);

describe("writing", () => {
  test("a damaged run's tombstone is made from its row, and counts no new run", async () => {
    const { index, put, rows } = await openIndex();
    const labels = { user: "ada" };
    await put(update("known", { status: "waiting", labels }));
    for (const id of ["known", "never-indexed"])
      await index.write(update(id, { workflowId: "", createdAt: 1 }, { revision: 2, deleted: true, damaged: true }));
    expect(ids(await index.list(scope, {}, { limit: 10 }))).toEqual([]);
    const { changes } = await index.changes(scope, { labels }, 0);
    expect(changes).toMatchObject([{ deleted: true, run: { id: "known", workflowId: "order" } }]);
    expect(await rows("select sum(runs) from usage union all select sum(runs) from run_counts")).toEqual([[1], [0]]);
  });

  test("updates of many runs that come together cost one transaction, and the latest of each wins", async () => {
    const { index, put, state } = await openIndex();
    const updates = Array.from({ length: 50 }, (_, n) => [
      update(`r${n}`, { status: "running" }, { revision: 1 }),
      update(`r${n}`, { status: "completed" }, { revision: 3 }),
      update(`r${n}`, { status: "waiting" }, { revision: 2 }),
    ]);
    await put(...updates.flat());
    expect(state.batches).toBe(1);
    expect((await index.list(scope, { status: ["completed"] }, { limit: 100 })).runs).toHaveLength(50);
  });

  test("a list shows an update that is still lingering", async () => {
    const { index } = await openIndex();
    void index.write(update("a"));
    expect(ids(await index.list(scope, {}, { limit: 10 }))).toEqual(["a"]);
  });

  test("a list writes only its own environment's updates, and the others' follow in their own time", async () => {
    const { index, rows } = await openIndex();
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
    onTestFinished(() => void vi.useRealTimers());
    const other = index.write(update("theirs", {}, { scope: { ...scope, tenant: "other" } }));
    void index.write(update("ours"));
    expect(ids(await index.list(scope, {}, { limit: 10 }))).toEqual(["ours"]);
    expect(await rows("select id from runs")).toEqual([["ours"]]);
    await vi.runAllTimersAsync();
    await other;
  });

  test("a list does not wait behind another environment's backlog", async () => {
    const { index, rows } = await openIndex();
    const noisy = { ...scope, tenant: "noisy" };
    const backlog = Array.from({ length: 2_000 }, (_, n) => index.write(update(`r${n}`, {}, { scope: noisy })));
    void index.flush(noisy);
    void index.write(update("ours"));
    expect(ids(await index.list(scope, {}, { limit: 10 }))).toEqual(["ours"]);
    expect((await rows("select seq from runs where id = 'ours'"))[0][0]).toBeLessThan(400);
    await Promise.all(backlog);
  });

  test("a write rejects while the database is down, and its repeat counts once", async () => {
    const { index, put, state, rows } = await openIndex();
    state.down = true;
    await expect(index.write(update("a"))).rejects.toThrow();
    state.down = false;
    await put(update("a"));
    await put(update("a"));
    expect(await rows("select runs, steps, compute_ms from usage")).toEqual([[1, 1, 10]]);
  });

  test("a deleted run stays deleted against a late update, and keeps none of its values", async () => {
    const { index, put, rows } = await openIndex();
    await put(update("a", { input: "private", status: "failed" }, { revision: 5, deleted: true }));
    await put(update("a", { input: "private" }, { revision: 4 }));
    expect(ids(await index.list(scope, {}, { limit: 10 }))).toEqual([]);
    expect(JSON.stringify(await rows("select run from runs"))).not.toMatch(/private|boom/);
  });

  test("a later run with a deleted run's id is counted by itself and has none of its tags", async () => {
    const { index, put, rows } = await openIndex();
    await put(update("a", { tags: ["old"] }));
    await put(
      update("a", { tags: ["old"] }, { revision: 2, deleted: true }),
      update("a", { tags: ["new"], createdAt: T0 + 5 }, { revision: 3 }),
    );
    expect(ids(await index.list(scope, { tag: ["old"] }, { limit: 10 }))).toEqual([]);
    expect(ids(await index.list(scope, { tag: ["new"] }, { limit: 10 }))).toEqual(["a"]);
    expect(await rows("select runs, steps from usage")).toEqual([[2, 2]]);
    expect(await rows("select count(*) from run_marks")).toEqual([[1]]);
  });

  test("totals are exact however updates are repeated and reordered", async () => {
    const life = ["queued", "running", "waiting", "completed"] as const;
    const delivery = fc.record({ run: fc.nat(4), stage: fc.nat(4) });
    const property = fc.asyncProperty(
      fc.array(fc.array(delivery, { minLength: 1 }), { minLength: 1 }),
      async (batches) => {
        const { index, put, rows } = await openIndex();
        const latest = new Map<number, number>();
        for (const batch of batches) {
          for (const { run, stage } of batch) latest.set(run, Math.max(stage, latest.get(run) ?? 0));
          await put(
            ...batch.map(({ run, stage }) =>
              update(
                `r${run}`,
                { status: life[stage] ?? "completed" },
                {
                  revision: stage + 1,
                  deleted: stage === 4,
                  usage: { steps: stage, computeMs: 7 * stage, storedBytes: 10 + stage },
                },
              ),
            ),
          );
        }
        const stages = [...latest.values()];
        const kept = stages.filter((stage) => stage < 4);
        const steps = stages.reduce((sum, stage) => sum + stage, 0);
        expect(await rows("select sum(runs), sum(steps), sum(compute_ms) from usage")).toEqual([
          [stages.length, steps, 7 * steps],
        ]);
        expect(await rows("select total(stored_bytes) from run_counts")).toEqual([
          [kept.reduce((sum, stage) => sum + 10 + stage, 0)],
        ]);
        expect(await rows("select event, sum(runs) from run_history where resolution_ms = 60000 group by 1")).toEqual([
          ...(stages.some((stage) => stage >= 3) ? [["completed", stages.filter((stage) => stage >= 3).length]] : []),
          ["created", stages.length],
        ]);
        const { counts } = await countByStatus(index, scope, {});
        expect(life.map((status) => counts[status])).toEqual(
          life.map((_, at) => kept.filter((stage) => stage === at).length),
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });
});

describe("listing", () => {
  const words = ["a", "b", "__proto__", "1", "%_'\"=é😀"];
  const word = fc.constantFrom(...words);
  const some = <T>(item: fc.Arbitrary<T>) => fc.uniqueArray(item, { maxLength: 2 });
  const labels = some(fc.tuple(word, word)).map((pairs) => Object.fromEntries(pairs));
  const status = fc.constantFrom(...runStatus.options);

  test("every mix of filters gives exactly the matching runs of its environment, in order, on every page", async () => {
    const { index, put } = await openIndex();
    const sample = fc.record({
      workflowId: word,
      workflowVersion: word,
      status,
      tags: some(word),
      labels,
      parent: word,
    });
    const updates = (await fc.sample(sample, { seed: 2, numRuns: 400 })).map(({ parent, ...fields }, n) =>
      update(`r${n}`, {
        ...fields,
        createdAt: T0 + (n >> 2),
        source: { type: n % 2 ? "child" : "resume", id: parent },
      }),
    );
    await put(...updates, ...updates.map((item) => ({ ...item, scope: { ...scope, environment: "staging" } })));
    const time = fc.nat(100).map((n) => T0 + n);
    const runId = fc.array(
      fc.nat(400).map((n) => `r${n}`),
      { maxLength: 200, size: "max" },
    );
    const fields = {
      workflowId: some(word),
      status: some(status),
      tag: some(word),
      labels,
      version: word,
      parent: word,
      runId,
      since: time,
      until: time,
    };
    const filters = fc
      .subarray(Object.entries(fields), { maxLength: 3 })
      .chain((chosen) => fc.record(Object.fromEntries(chosen)));
    const property = fc.asyncProperty(filters, async (filter: RunFilter) => {
      const expected = updates
        .map(({ run }) => run)
        .filter(
          (run) =>
            (filter.workflowId?.includes(run.workflowId) ?? true) &&
            (filter.status?.includes(run.status) ?? true) &&
            (filter.runId?.includes(run.id) ?? true) &&
            (filter.tag ?? []).every((tag) => run.tags.includes(tag)) &&
            Object.entries(filter.labels ?? {}).every(
              ([key, value]) => Object.hasOwn(run.labels, key) && run.labels[key] === value,
            ) &&
            (filter.version ?? run.workflowVersion) === run.workflowVersion &&
            (filter.parent === undefined || (run.source.type === "child" && run.source.id === filter.parent)) &&
            run.createdAt >= (filter.since ?? 0) &&
            run.createdAt < (filter.until ?? Infinity),
        )
        .map(({ id }) => id);
      const listed: string[] = [];
      for (let cursor: string | null | undefined; cursor !== null; ) {
        const page = await index.list(scope, filter, { limit: 37, cursor });
        listed.push(...ids(page));
        cursor = page.nextCursor;
      }
      expect(listed).toEqual(expected.toReversed());
      expect(ids(await index.list(scope, filter, { limit: 5, offset: 3 }))).toEqual(listed.slice(3, 8));
      expect((await countByStatus(index, scope, filter)).total).toBe(expected.length);
      const changed: string[] = [];
      for (let page = { position: 0, more: true, changes: [] }; page.more; ) {
        page = await index.changes(scope, filter, page.position);
        changed.push(...page.changes.map(({ run }) => run.id));
      }
      expect(changed).toEqual(expected);
    });
    await fc.assert(property, { seed: 3, numRuns: 150 });
  });

  test("changes come in pieces that are bounded in size, with none lost between them", async () => {
    const { index, put } = await openIndex();
    const updates = Array.from({ length: 60 }, (_, n) => update(`r${n}`, { input: "x".repeat(15_000) }));
    await put(...updates);
    const changed: Run[] = [];
    for (let page = { position: 0, more: true, changes: [] }; page.more; ) {
      page = await index.changes(scope, {}, page.position);
      expect(JSON.stringify(page).length).toBeLessThan(PIECE_CHARACTERS + 20_000);
      changed.push(...page.changes.map(({ run }) => run));
    }
    expect(changed).toEqual(updates.map(({ run }) => run));
  });

  test("a cursor keeps its place while runs arrive, even in the same millisecond", async () => {
    const { index, put } = await openIndex();
    await put(update("a"), update("b"), update("c"));
    const first = await index.list(scope, {}, { limit: 2 });
    await put(update("d"), update("e", { createdAt: T0 + 1 }));
    const second = await index.list(scope, {}, { limit: 2, cursor: first.nextCursor });
    expect([ids(first), ids(second), second.nextCursor]).toEqual([["c", "b"], ["a"], null]);
  });
});

describe("query plans", () => {
  test.each<[RunFilter, string]>([
    [{}, "runs_by_status (scope=? AND status=? AND created_at>? AND created_at<?)"],
    [{ status: ["failed", "queued"] }, "runs_by_status (scope=? AND status=? AND created_at>? AND created_at<?)"],
    [{ since: 1, until: 2 }, "runs_by_status (scope=? AND status=? AND created_at>? AND created_at<?)"],
    [{ workflowId: ["a", "b"] }, "runs_by_workflow (scope=? AND workflow_id=? AND status=? AND created_at>?"],
    [{ version: "v" }, "runs_by_version (scope=? AND version=? AND status=? AND created_at>?"],
    [{ parent: "p" }, "runs_by_parent (scope=? AND parent=? AND status=? AND created_at>?"],
    [{ failure: "f" }, "runs_by_failure (scope=? AND failure=? AND status=? AND created_at>?"],
    [{ runId: ["a"] }, "runs_by_id (scope=? AND id=?)"],
    [{ tag: ["t"] }, "run_marks_by_mark (scope=? AND mark=? AND created_at>?"],
    [{ labels: { a: "1", b: "2" }, status: ["failed"] }, "run_marks_by_mark (scope=? AND mark=? AND created_at>?"],
  ])("the filter %j searches an index and scans no table", async (filter, search) => {
    const { index, statements, planOf } = await openIndex();
    await index.list(scope, filter, { limit: 50 });
    await index.list(scope, filter, { limit: 50, cursor: "zzzzzzzz.1" });
    for (const statement of statements) {
      const plan = await planOf(statement);
      expect(plan.join("\n")).toContain(search);
      expect(plan.filter((line) => /^SCAN (?!.*VIRTUAL TABLE|CONSTANT ROW|\(subquery)/.test(line))).toEqual([]);
    }
  });

  test("of several filters, the one with the fewest runs is read first", async () => {
    const { index, put, statements } = await openIndex();
    await put(
      ...Array.from({ length: 30 }, (_, n) =>
        update(`r${n}`, { tags: ["common"], status: n ? "completed" : "failed" }),
      ),
    );
    expect(ids(await index.list(scope, { tag: ["common"], status: ["failed"] }, { limit: 50 }))).toEqual(["r0"]);
    expect(statements.at(-1)?.sql).toContain("indexed by runs_by_status");
  });

  test("writing scans no table", async () => {
    const { put, statements, planOf } = await openIndex();
    await put(update("a", { tags: ["t"] }));
    const plans = (await Promise.all(statements.map(planOf))).flat();
    expect(plans.filter((line) => /^SCAN (r|o|p|runs|run_\w+|usage)\b|AUTOMATIC/.test(line))).toEqual([]);
    expect(plans.join("\n")).toContain("run_marks_by_mark (scope=? AND mark=? AND created_at=? AND seq=?)");
  });
});
