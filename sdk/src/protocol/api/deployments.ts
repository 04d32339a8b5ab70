import * as z from "zod";
import { count, name, time } from "../wire/fields.ts";
import { manifest, workflowManifest } from "../wire/manifest.ts";

export const deployment = z.object({
  version: z.string(),
  /** The bundle's SHA-256. */
  hash: z.string(),
  sizeBytes: count,
  /** The ids of its workflows. */
  workflows: z.array(z.string()),
  current: z.boolean(),
  /** The id of the key that uploaded it. */
  createdBy: z.string(),
  createdAt: time,
  /** When the deployment last became current. */
  promotedAt: time.nullable(),
});
export type Deployment = z.infer<typeof deployment>;
export const deploymentPage = z.object({ deployments: z.array(deployment), nextCursor: z.string().nullable() });

export const deployQuery = z.object({ promote: z.enum(["true", "false"]).optional() });

export const workflowsQuery = z.object({ version: name.optional() });

/** `version` is `null` until the first deploy. */
export const workflowList = z.object({
  version: z.string().nullable(),
  workflows: z.array(workflowManifest),
  warnings: manifest.shape.warnings,
});
export type WorkflowList = z.infer<typeof workflowList>;
