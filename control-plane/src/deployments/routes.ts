import { deployment, deploymentPage, deployQuery, pageQuery, workflowList, workflowsQuery } from "@stepwell/sdk/api";
import { limits } from "@stepwell/sdk/values";
import { lt } from "drizzle-orm";
import { pageOf, parseIdCursor } from "../http/pagination.ts";
import { type Route, route } from "../http/route.ts";
import type { RunDependencies } from "../runs/dependencies.ts";
import { bundleResponse } from "./bundles.ts";
import { noSuchDeployment, readDeployments, requireDeployment } from "./deployments.ts";
import { promote, rollBack } from "./promotion.ts";
import { readSigned } from "./signing.ts";
import { deployments } from "./tables.ts";
import { upload } from "./upload.ts";

export function deploymentRoutes(deps: RunDependencies): Route[] {
  const { db, catalog, idempotent, requireStorage } = deps;
  return [
    route("POST", "/api/deployments", {
      summary: "Upload a bundle. A runner loads it, and unless `promote=false` it then becomes current",
      access: "admin",
      signed: true,
      query: deployQuery,
      accepts: "application/octet-stream",
      answer: deployment,
      async handle(call) {
        const { scope } = call.principal;
        const bundle = await readSigned(deps, scope, call.http.req.raw, {
          bytes: limits.bundleBytes,
          what: "The bundle",
        });
        return idempotent(call, async () => {
          await requireStorage(scope, bundle.bytes.length);
          const version = await upload(deps, call, bundle);
          call.addLogFields({ version });
          return call.query.promote === "false"
            ? requireDeployment(db, scope, version)
            : promote(deps, call, scope, version);
        });
      },
    }),
    route("GET", "/api/deployments", {
      summary: "List deployments, newest first",
      list: true,
      access: "read",
      query: pageQuery,
      answer: deploymentPage,
      async handle({ principal, query: { cursor, limit } }) {
        const older = cursor === undefined ? undefined : lt(deployments.id, parseIdCursor(cursor));
        const rows = await readDeployments(db, principal.scope, older, limit + 1);
        const { items, nextCursor } = pageOf(rows, limit, ({ id }) => String(id));
        return { deployments: items.map((item) => item.deployment), nextCursor };
      },
    }),
    route("POST", "/api/deployments/rollback", {
      summary: "Make the deployment that the current one replaced current again",
      access: "admin",
      answer: deployment,
      handle: (call) => idempotent(call, () => rollBack(deps, call, call.principal.scope)),
    }),
    route("GET", "/api/deployments/:version", {
      summary: "Get a deployment",
      access: "read",
      answer: deployment,
      handle: ({ principal, params }) => requireDeployment(db, principal.scope, params.version),
    }),
    route("POST", "/api/deployments/:version/promote", {
      summary: "Make a deployment current. Runs that have started stay on their versions",
      access: "admin",
      answer: deployment,
      handle: (call) => idempotent(call, () => promote(deps, call, call.principal.scope, call.params.version)),
    }),
    route("GET", "/api/deployments/:version/bundle", {
      summary: "Download a deployment's bundle",
      access: "admin",
      answer: "application/octet-stream",
      handle: async ({ principal: { scope }, params }) =>
        bundleResponse(deps, scope, (await requireDeployment(db, scope, params.version)).hash),
    }),
    route("GET", "/api/workflows", {
      summary: "List the workflows of the current deployment, or of another, with their schemas and policies",
      list: true,
      access: "read",
      query: workflowsQuery,
      answer: workflowList,
      async handle({ principal, query }) {
        const found = await catalog.deployment(principal.scope, query.version);
        if (!found && query.version !== undefined) throw noSuchDeployment(query.version);
        const { workflows = [], warnings } = found?.manifest ?? {};
        return { version: found?.version ?? null, workflows, warnings };
      },
    }),
  ];
}
