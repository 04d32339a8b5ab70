import type { Scope } from "@stepwell/sdk/wire";
import type { Gate } from "./access/gate.ts";
import type { Base } from "./base.ts";
import type { Catalog } from "./deployments/catalog.ts";
import type { Quotas } from "./quotas/quotas.ts";

/** What the routes of runs, events, schedules and endpoints stand on: the base, and the parts that vet a request. */
export interface Core extends Base, Pick<Quotas, "admit"> {
  catalog: Catalog;
  /** For a public route that sometimes needs a credential. */
  gate: Gate;
  /** For a route that names its environment in the path. Refuses with `not_found` or `suspended`. */
  requireActive(scope: Scope): Promise<void>;
}
