import { byteLength, overLimit } from "@stepwell/sdk/values";
import { BUNDLE_FORMAT, type Manifest, Refusal, type Scope, versionOf } from "@stepwell/sdk/wire";
import { and, eq, ne } from "drizzle-orm";
import type { KeyPrincipal } from "../access/principal.ts";
import type { Initiator } from "../audit/commit.ts";
import { inScope } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { bundleKey, withBlobStore } from "./bundles.ts";
import { deleteDeployments } from "./garbage-collection.ts";
import type { SignedBody } from "./signing.ts";
import { deployments } from "./tables.ts";

const MAX_MANIFEST_BYTES = 4 * 1024 * 1024;

/** Stores a bundle and has a runner load it as a check. Resolves to its version once that can take runs. */
export async function upload(
  deps: Dependencies,
  initiator: Initiator & { principal: KeyPrincipal },
  { bytes, sha256: hash }: SignedBody,
): Promise<string> {
  const { db } = deps;
  const { scope, keyId: createdBy } = initiator.principal;
  if (bytes.length === 0) {
    throw new Refusal("invalid_bundle", "The body is empty. Send the bundle.mjs that `stepwell build` makes.");
  }
  const version = versionOf(hash);
  const sizeBytes = bytes.length;
  const now = Date.now();
  // The row is written before the blob, so that a crash leaves no blob that garbage collection cannot find.
  const [row] = await db
    .insert(deployments)
    .values({
      ...scope,
      version,
      hash,
      sizeBytes,
      status: "checking",
      workflows: [],
      createdBy,
      createdAt: now,
      touchedAt: now,
    })
    .onConflictDoUpdate({
      target: [deployments.tenant, deployments.environment, deployments.version],
      set: { touchedAt: now },
      setWhere: and(ne(deployments.status, "deleting"), eq(deployments.hash, hash)),
    })
    .returning({ id: deployments.id, status: deployments.status });
  if (!row) throw beingCollected(version);
  // Also for a known version: deploying again mends a bundle that was lost or damaged.
  await withBlobStore(deps.blobs.put(bundleKey(scope, hash), bytes));
  if (row.status === "ready") return version;

  const unchanged = and(eq(deployments.id, row.id), eq(deployments.status, row.status));
  const described =
    row.status === "retired"
      ? {}
      : await describe(deps, scope, version).catch(async (error) => {
          await deleteDeployments(deps, and(unchanged, eq(deployments.touchedAt, now)));
          throw error;
        });
  await deps.commit(
    initiator,
    { action: "deployment.create", target: version, detail: { hash, sizeBytes } },
    db
      .update(deployments)
      .set({ status: "ready", ...described })
      .where(unchanged),
  );
  // Another upload of the same bundle may have made it ready first.
  const ready = inScope(deployments, scope, eq(deployments.version, version), eq(deployments.status, "ready"));
  if ((await db.$count(deployments, ready)) === 0) throw beingCollected(version);
  return version;
}

async function describe(
  { engine }: Dependencies,
  scope: Scope,
  version: string,
): Promise<{ manifest: string; workflows: string[] }> {
  const manifest: Manifest = await engine.describe(scope, version);
  if (manifest.format > BUNDLE_FORMAT) {
    throw new Refusal(
      "invalid_bundle",
      `The bundle has format ${manifest.format}, and this server reads up to ${BUNDLE_FORMAT}. Upgrade the server.`,
    );
  }
  const json = JSON.stringify(manifest);
  if (byteLength(json) > MAX_MANIFEST_BYTES) {
    const size = overLimit("The manifest", byteLength(json), MAX_MANIFEST_BYTES, "bytes");
    throw new Refusal("too_large", `${size} Simplify the workflows' input and output schemas.`);
  }
  return { manifest: json, workflows: manifest.workflows.map(({ id }) => id) };
}

function beingCollected(version: string): Refusal {
  return new Refusal("unavailable", `An earlier copy of version ${version} is being removed. Deploy again shortly.`);
}
