import { runJournal } from "@stepwell/sdk/api";
import { logLevel, logPage, run, runPage, step, stepPage } from "@stepwell/sdk/wire";
import * as z from "zod";
import { authorize } from "../access/principal.ts";
import { JsonPieces } from "../http/json-stream.ts";
import { pageInParts, pageQuery } from "../http/pagination.ts";
import { flag, waitQuery, wholeNumber } from "../http/query.ts";
import { type Route, route } from "../http/route.ts";
import type { PagePiece, RunIndex } from "../run-index/run-index.ts";
import { requireRun, restrictFilter } from "./access.ts";
import type { RunDependencies } from "./dependencies.ts";
import { filterOf, filterQuery } from "./filter.ts";
import { maskEntry, unmaskEntry } from "./sealed-errors.ts";

const DEFAULT_LIMIT = 50;
const DEFAULT_STEPS = 1_000;

/** An offset costs as much as the runs it passes over. A cursor costs nothing, and has no limit. */
const MAX_OFFSET = 100_000;

const address = z.string().max(8192);

export function readRoutes({ engine, vault }: RunDependencies, index: RunIndex): Route[] {
  const reading = { access: "read", token: "read" } as const;
  return [
    route("GET", "/api/runs", {
      ...reading,
      summary: "List runs, newest first. Filter by a label with `label.<key>=<value>`",
      list: true,
      query: filterQuery.extend({
        ...pageQuery.shape,
        offset: wholeNumber.pipe(z.number().max(MAX_OFFSET)).optional(),
      }),
      answer: runPage,
      handle({ principal, query }) {
        const { limit = DEFAULT_LIMIT, cursor, offset } = query;
        const filter = restrictFilter(principal, filterOf(query));
        return new JsonPieces(pageJson(index.pieces(principal.scope, filter, { limit, cursor, offset })));
      },
    }),
    route("GET", "/api/runs/:id", {
      ...reading,
      summary: "Get a run, or with `wait` hold the answer until it ends",
      query: waitQuery,
      answer: run,
      readsValues: true,
      handle: async (call) => engine.get(await requireRun(engine, call), { waitMs: call.query.wait }),
    }),
    route("GET", "/api/runs/:id/steps", {
      ...reading,
      summary: "List a run's steps, and with `timeline` its sleeps, waits and children too",
      list: true,
      query: pageQuery.extend({ timeline: flag.optional() }),
      answer: stepPage,
      async handle(call) {
        const ref = await requireRun(engine, call);
        const { cursor, limit = DEFAULT_STEPS, timeline } = call.query;
        const { items, nextCursor } = await pageInParts({ cursor, limit }, async (part) => {
          const page = await engine.steps(ref, { ...part, timeline });
          return [page.steps, page.nextCursor];
        });
        return { steps: items, nextCursor };
      },
    }),
    // In the path, an address such as `..` would vanish.
    route("GET", "/api/runs/:id/step", {
      ...reading,
      summary: "Get one step with its whole output",
      query: z.object({ address }),
      answer: step,
      readsValues: true,
      handle: async (call) => engine.step(await requireRun(engine, call), call.query.address),
    }),
    route("GET", "/api/runs/:id/logs", {
      ...reading,
      summary: "List a run's log lines",
      list: true,
      query: pageQuery.extend({
        level: logLevel.optional(),
        step: address.optional(),
        search: z.string().max(1024).optional(),
      }),
      answer: logPage,
      handle: async (call) => engine.logs(await requireRun(engine, call), call.query),
    }),
    route("GET", "/api/runs/:id/journal", {
      ...reading,
      summary:
        "List a run's journal entries. With `unmasked`, which needs an admin key, errors are as the body gets them",
      list: true,
      query: pageQuery.extend({ unmasked: flag.optional() }),
      answer: runJournal,
      async handle(call) {
        const { unmasked: asThrown, ...page } = call.query;
        if (asThrown) authorize(call.principal, { access: "admin" });
        const ref = await requireRun(engine, call);
        const { entries, nextCursor } = await engine.journal(ref, page);
        const journal = entries.map((entry) => (asThrown ? unmaskEntry(vault, ref.scope, entry) : maskEntry(entry)));
        return { journal: await Promise.all(journal), nextCursor };
      },
    }),
  ];
}

/** A `RunPage` as JSON. The index holds each run as JSON already, so none is parsed. */
async function* pageJson(pieces: AsyncIterable<PagePiece>): AsyncGenerator<string, void> {
  let started = false;
  for await (const { runs, nextCursor } of pieces) {
    const start = !started ? '{"runs":[' : runs.length > 0 ? "," : "";
    const end = nextCursor === undefined ? "" : `],"nextCursor":${JSON.stringify(nextCursor)}}`;
    started = true;
    yield start + runs.join(",") + end;
  }
}
