import { fetchViewsBody, viewIndex, viewList } from "@stepwell/sdk/api";
import { Refusal } from "@stepwell/sdk/wire";
import * as z from "zod";
import { type Route, route } from "../http/route.ts";
import type { RunDependencies } from "../runs/dependencies.ts";
import { readIndex, readViews, type ViewSources } from "./materialize.ts";
import { ViewPusher } from "./pusher.ts";

/** The console's data as materialised views, for a client that keeps a copy. `pushers` holds the open sockets. */
export function viewRoutes(
  { db, engine, catalog, caches, acceptSocket, defer }: RunDependencies,
  index: ViewSources["index"],
  pushers: Set<ViewPusher>,
): Route[] {
  const sources = { db, engine, catalog, index };
  return [
    route("GET", "/api/views", {
      summary: "List the kind, id and checksum of the views of recent runs, workflows and deployments",
      list: true,
      access: "read",
      answer: viewIndex,
      handle: ({ principal }) => readIndex(sources, principal.scope),
    }),
    route("POST", "/api/views/fetch", {
      summary: "Read views by kind and id",
      access: "read",
      body: fetchViewsBody,
      answer: viewList,
      handle: async ({ principal, body }) => ({ views: await readViews(sources, principal.scope, body.views) }),
    }),
    route("GET", "/api/views/socket", {
      summary: "Open a WebSocket that pushes the views that change after a position of the index",
      list: true,
      access: "read",
      query: z.object({ after: z.coerce.number().int().nonnegative() }),
      answer: "application/json",
      handle({ principal: { scope }, query, http, watchCredential }) {
        if (!acceptSocket || http.req.header("upgrade")?.toLowerCase() !== "websocket") {
          throw new Refusal("invalid_request", "This route needs a WebSocket. Without one, poll GET /api/views.");
        }
        return acceptSocket(http.req.raw, (socket) => {
          const pusher = new ViewPusher(sources, scope, query.after, socket);
          const check = watchCredential();
          check.signal.addEventListener("abort", () => pusher.closed());
          const unwatch = caches.watch((tenant) => (tenant ?? scope.tenant) === scope.tenant && pusher.checkCatalog());
          pushers.add(pusher);
          defer(
            pusher.run().finally(() => {
              pushers.delete(pusher);
              unwatch();
              check.release();
            }),
          );
          return pusher;
        });
      },
    }),
  ];
}
