import { fetchViewsBody, viewIndex, viewList } from "@stepwell/sdk/api";
import { Refusal } from "@stepwell/sdk/wire";
import * as z from "zod";
import type { Base } from "../base.ts";
import { type Route, route } from "../http/route.ts";
import { readIndex, readViews, type Sources } from "./materialize.ts";
import { Push } from "./push.ts";

/** The console's data as materialised views, for a reader that keeps its own copy. `close` ends the open sockets. */
export function createViews(
  base: Base,
  catalog: Sources["catalog"],
  index: Sources["index"],
): { routes: Route[]; close(): void } {
  const { db, engine, caches, acceptSocket, defer } = base;
  const sources = { db, engine, catalog, index };
  const open = new Set<Push>();
  const routes = [
    route({
      method: "GET",
      path: "/api/views",
      summary: "List the kind, id and checksum of the views of recent runs, workflows and deployments",
      list: true,
      access: "read",
      answer: viewIndex,
      handle: ({ principal }) => readIndex(sources, principal.scope),
    }),
    route({
      method: "POST",
      path: "/api/views/fetch",
      summary: "Read views by kind and id",
      access: "read",
      body: fetchViewsBody,
      answer: viewList,
      handle: async ({ principal, body }) => ({ views: await readViews(sources, principal.scope, body.views) }),
    }),
    route({
      method: "GET",
      path: "/api/views/socket",
      summary: "Open a WebSocket that pushes the views that change after a position of the index",
      list: true,
      access: "read",
      query: z.object({ after: z.coerce.number().int().nonnegative() }),
      answer: "application/json",
      handle({ principal: { scope }, query, http, lease: openLease }) {
        if (!acceptSocket || http.req.header("upgrade")?.toLowerCase() !== "websocket") {
          throw new Refusal("invalid_request", "This route needs a WebSocket. Without one, poll GET /api/views.");
        }
        return acceptSocket(http.req.raw, (socket) => {
          const push = new Push(sources, scope, query.after, socket);
          const lease = openLease();
          lease.signal.addEventListener("abort", () => push.closed());
          const unwatch = caches.watch((tenant) => (tenant ?? scope.tenant) === scope.tenant && push.checkCatalog());
          open.add(push);
          defer(
            push.run().finally(() => {
              open.delete(push);
              unwatch();
              lease.release();
            }),
          );
          return push;
        });
      },
    }),
  ];
  return {
    routes,
    close() {
      for (const push of open) push.closed();
    },
  };
}
