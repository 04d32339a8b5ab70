import type { Commit } from "./audit/commit.ts";
import type { Core } from "./core.ts";
import type { Caches } from "./database/caches.ts";
import type { ControlPlaneOptions } from "./options.ts";
import type { Vault } from "./secrets/vault.ts";

/** What tenants, keys, deployments and the other administrative parts stand on. */
export interface Base extends ControlPlaneOptions, Pick<Core, "db" | "once" | "defer"> {
  vault: Vault;
  caches: Caches;
  commit: Commit;
}
