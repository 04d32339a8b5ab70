import { fields, journalPage } from "@stepwell/sdk/wire";
import { scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { bundleResponse } from "../deployments/bundles.ts";
import { type Route, route } from "../http/route.ts";
import { signedQuery, verifyQuery } from "../secrets/signed-urls.ts";

/** Serves the signed URLs that `directory.ts` gives to runners. Neither route needs the database. */
export function runnerRoutes(deps: Dependencies): Route[] {
  return [
    route("GET", "/bundles/:tenant/:environment/:hash", {
      summary: "A bundle, for a runner that was given its signed URL",
      access: "public",
      query: signedQuery,
      answer: "application/octet-stream",
      handle({ params, query }) {
        verifyQuery(deps.vault, ["bundle", scopePath(params), params.hash], query);
        return bundleResponse(deps, params, params.hash);
      },
    }),
    // Only a server of release 0.1.0 signs these URLs, and one may be in use for an hour after an upgrade.
    route("GET", "/journals/:tenant/:environment", {
      summary: "A page of a run's journal, for a runner that was given its signed URL",
      access: "public",
      query: signedQuery.extend({ run: fields.shortText.default(""), cursor: fields.name.optional() }),
      answer: journalPage,
      handle({ params: scope, query }) {
        verifyQuery(deps.vault, ["journal", scopePath(scope), query.run], query);
        return deps.engine.journal({ scope, runId: query.run }, { cursor: query.cursor, limit: 1_000 });
      },
    }),
  ];
}
