import type { Scope } from "@stepwell/sdk/wire";
import type { Authenticator } from "../access/authenticator.ts";
import type { Dependencies } from "../dependencies.ts";
import type { Catalog } from "../deployments/catalog.ts";
import type { Quotas } from "../quotas/quotas.ts";

/** Adds what routes and bulk jobs need before they start a run: the workflow catalog, quotas and access checks. */
export interface RunDependencies extends Dependencies, Quotas {
  catalog: Catalog;
  /** For a public route that sometimes needs a credential. */
  authenticator: Authenticator;
  /** For a route that names its environment in the path. Refuses with `not_found` or `suspended`. */
  requireActive(scope: Scope): Promise<void>;
}
