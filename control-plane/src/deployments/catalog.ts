import type { Target } from "@stepwell/orchestrator";
import { type Manifest, Refusal, type Scope, type WorkflowManifest } from "@stepwell/sdk/wire";
import { eq } from "drizzle-orm";
import { LRUCache } from "lru-cache";
import { inScope, scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import type { EnvironmentLookup } from "../tenants/environments.ts";
import { noSuchDeployment } from "./deployments.ts";
import { deployments } from "./tables.ts";

export interface ResolvedWorkflow {
  target: Target;
  /** The same object for as long as it is cached, so what is compiled from it can hang on a `WeakMap`. */
  workflow: WorkflowManifest;
}

/** Looks up deployed workflows. A cached answer costs no query. */
export interface Catalog {
  /** Uses the current version by default. Refuses with `unknown_workflow`, listing the workflows that exist. */
  resolve(scope: Scope, workflowId: string, version?: string): Promise<ResolvedWorkflow>;
  /** `undefined` for an unknown version, or before the first deploy. */
  deployment(scope: Scope, version?: string): Promise<{ version: string; manifest: Manifest } | undefined>;
}

/** Manifests never change, so parsed ones are cached with no expiry, up to this many characters of JSON in all. */
const MAX_CACHED_LENGTH = 8_000_000;

interface ParsedDeployment {
  version: string;
  manifest: Manifest;
  workflows: Map<string, ResolvedWorkflow>;
  length: number;
}

export function createCatalog({ db, caches }: Dependencies, environmentOf: EnvironmentLookup): Catalog {
  const ready = caches.create<ParsedDeployment>();
  const manifests = new LRUCache<number, ParsedDeployment>({
    maxSize: MAX_CACHED_LENGTH,
    sizeCalculation: ({ length }) => length,
  });

  async function deployment(scope: Scope, wanted?: string): Promise<ParsedDeployment | undefined> {
    const version = wanted ?? (await environmentOf(scope))?.currentVersion;
    return version ? ready.get(`${scopePath(scope)}/${version}`, () => load(scope, version)) : undefined;
  }

  async function load(scope: Scope, version: string): Promise<ParsedDeployment | undefined> {
    const filter = inScope(deployments, scope, eq(deployments.version, version), eq(deployments.status, "ready"));
    const row = await db.select({ id: deployments.id }).from(deployments).where(filter).get();
    if (!row) return undefined;
    const known = manifests.get(row.id);
    if (known) return known;
    const stored = await db.select({ manifest: deployments.manifest }).from(deployments).where(filter).get();
    if (!stored?.manifest) return undefined;
    const loaded = parse(version, stored.manifest);
    manifests.set(row.id, loaded);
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

function parse(version: string, json: string): ParsedDeployment {
  const manifest: Manifest = JSON.parse(json);
  const workflows = new Map<string, ResolvedWorkflow>();
  for (const workflow of manifest.workflows) {
    workflows.set(workflow.id, { workflow, target: { workflowId: workflow.id, version, policy: workflow.policy } });
  }
  return { version, manifest, workflows, length: json.length };
}

function whyUnknown(workflowId: string, version: string | undefined, loaded: ParsedDeployment | undefined): string {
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
