import * as z from "zod";
import type { EnvironmentPrincipal } from "../access/principal.ts";
import { refuseStrayFilters, repeatable, wholeNumber } from "../http/query.ts";
import { type Call, type Route, route } from "../http/route.ts";
import { validate } from "../http/validate.ts";
import type { RunIndex } from "../run-index/run-index.ts";
import { requireRun, restrictFilter } from "../runs/access.ts";
import type { RunDependencies } from "../runs/dependencies.ts";
import { filterOf, filterQuery } from "../runs/filter.ts";
import { listSource, mergedSource, runSource } from "./sources.ts";
import type { SseStreams } from "./sse.ts";

const followed = z.string().regex(/^\d{1,15}:/, "Use the `seq` of the last frame you have, a colon, and the run's id.");

const resumeQuery = z.object({ after: wholeNumber.optional().describe("In place of the Last-Event-ID header") });
type Resumable = z.infer<typeof resumeQuery>;

export function feedRoutes({ engine }: RunDependencies, index: RunIndex, streams: SseStreams): Route[] {
  const subscribing = { access: "read", token: "read", answer: "text/event-stream" } as const;
  return [
    route("GET", "/api/runs/subscribe", {
      ...subscribing,
      summary: "Follow the changes of the runs that match a filter",
      list: true,
      query: filterQuery.extend({
        ...resumeQuery.shape,
        run: repeatable(followed, 100).optional().describe("`<seq>:<id>`: those runs' own feeds, merged, instead"),
      }),
      async handle(call) {
        if (call.query.run) {
          // Runs that are followed by name pass no filter.
          refuseStrayFilters(call.query, { names: ["run", "after"] });
          return streams.respond(call.watchCredential(), mergedSource(engine, call.principal, call.query.run));
        }
        const { scope } = call.principal;
        const filter = restrictFilter(call.principal, filterOf(call.query));
        const latest = await index.position(scope);
        // A reader may be ahead of a database that was restored from a backup.
        const after = Math.min(lastSeen(call) ?? latest, latest);
        return streams.respond(call.watchCredential(), listSource(index, scope, filter, after), {
          "stepwell-position": String(after),
        });
      },
    }),
    route("GET", "/api/runs/:id/subscribe", {
      ...subscribing,
      summary: "Follow a run from its beginning to its end",
      list: true,
      query: resumeQuery,
      handle: (call) => followRun(call),
    }),
    route("GET", "/api/runs/:id/streams/:name", {
      ...subscribing,
      summary: "Follow one stream of a run",
      list: true,
      query: resumeQuery,
      handle: (call) => followRun(call, call.params.name),
    }),
  ];

  async function followRun(call: Call<EnvironmentPrincipal, "id", Resumable>, stream?: string): Promise<Response> {
    const ref = await requireRun(engine, call);
    // Read before answering, so that an unknown run is a 404 and not an empty stream.
    const first = await engine.feed(ref, { after: lastSeen(call) ?? 0, waitMs: 0, stream });
    return streams.respond(
      call.watchCredential(),
      runSource(engine, ref, first, stream),
      first.done ? { "stepwell-ended": "1" } : {},
    );
  }
}

function lastSeen({ http, query }: Call<EnvironmentPrincipal, never, Resumable>): number | undefined {
  const header = http.req.header("last-event-id");
  return header ? validate(wholeNumber, header, "The Last-Event-ID header") : query.after;
}
