import type { Target } from "@stepwell/orchestrator";
import { type Manifest, Refusal, type Scope, type WorkflowManifest } from "@stepwell/sdk/wire";
import { eq } from "drizzle-orm";
import type { Base } from "../base.ts";
import { pathOf, within } from "../database/scoped.ts";
import type { EnvironmentLookup } from "../tenants/environments.ts";
import { noSuchDeployment } from "./deployments.ts";
import { deployments } from "./tables.ts";

export interface ResolvedWorkflow {
  target: Target;
  /** The same object for as long as it is cached, so what is compiled from it can hang on a `WeakMap`. */
  workflow: WorkflowManifest;
}

/** What is deployed. A warm answer costs no query. */
export interface Catalog {
  /** On the current version by default. `unknown_workflow` says what there is instead. */
  resolve(scope: Scope, workflowId: string, version?: string): Promise<ResolvedWorkflow>;
  /** `undefined` for an unknown version, or before the first deploy. */
  deployment(scope: Scope, version?: string): Promise<{ version: string; manifest: Manifest } | undefined>;
}

/** Manifests never change, so they outlast the caches' few seconds, up to this much JSON in all. */
const MAX_KEPT_LENGTH = 8_000_000;

interface Loaded {
  version: string;
  manifest: Manifest;
  workflows: Map<string, ResolvedWorkflow>;
  length: number;
}

export function createCatalog({ db, caches }: Base, environmentOf: EnvironmentLookup): Catalog {
  const ready = caches.create<Loaded>();
  const kept = new Map<number, Loaded>();
  let keptLength = 0;

  async function deployment(scope: Scope, wanted?: string): Promise<Loaded | undefined> {
    const version = wanted ?? (await environmentOf(scope))?.currentVersion;
    return version ? ready.get(`${pathOf(scope)}/${version}`, () => load(scope, version)) : undefined;
  }

  async function load(scope: Scope, version: string): Promise<Loaded | undefined> {
    const filter = within(deployments, scope, eq(deployments.version, version), eq(deployments.status, "ready"));
    const row = await db.select({ id: deployments.id }).from(deployments).where(filter).get();
    if (!row) return undefined;
    const known = kept.get(row.id);
    if (known) return keep(row.id, known);
    const stored = await db.select({ manifest: deployments.manifest }).from(deployments).where(filter).get();
    return stored?.manifest ? keep(row.id, parse(version, stored.manifest)) : undefined;
  }

  function keep(id: number, loaded: Loaded): Loaded {
    keptLength += loaded.length - (kept.get(id)?.length ?? 0);
    kept.delete(id);
    for (const [oldest, { length }] of kept) {
      if (keptLength <= MAX_KEPT_LENGTH) break;
      kept.delete(oldest);
      keptLength -= length;
    }
    kept.set(id, loaded);
    return loaded;
  }

  return {
    deployment,
    async resolve(scope, workflowId, version) {
      const loaded = await deployment(scope, version);
      const resolved = loaded?.workflows.get(workflowId);
      if (resolved) return resolved;
      throw new Refusal("unknown_workflow", whyUnknown(workflowId, version, loaded));
    },
  };
}

function parse(version: string, json: string): Loaded {
  const manifest: Manifest = JSON.parse(json);
  const workflows = new Map<string, ResolvedWorkflow>();
  for (const workflow of manifest.workflows) {
    workflows.set(workflow.id, { workflow, target: { workflowId: workflow.id, version, policy: workflow.policy } });
  }
  return { version, manifest, workflows, length: json.length };
}

function whyUnknown(workflowId: string, version: string | undefined, loaded: Loaded | undefined): string {
  const id = JSON.stringify(workflowId);
  if (!loaded) {
    return version === undefined
      ? `There is no workflow ${id}: this environment has no current deployment. Run \`stepwell deploy\`.`
      : noSuchDeployment(version).message;
  }
  const ids = [...loaded.workflows.keys()];
  const more = ids.length > 20 ? `, and ${ids.length - 20} more` : "";
  return `There is no workflow ${id} in version ${loaded.version}. It has ${ids.slice(0, 20).join(", ")}${more}.`;
}
