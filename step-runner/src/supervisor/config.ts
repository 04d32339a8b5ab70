import * as z from "zod";
import { memoryBytes } from "./processes/process-pool.ts";
import { wallKinds } from "./walls/wall.ts";

const MiB = 1024 * 1024;

function whole(min: number, max: number): z.ZodType<number, string> {
  const message = `Use a whole number from ${min} to ${max}.`;
  return z.string().regex(/^\d+$/, message).transform(Number).pipe(z.number().min(min, message).max(max, message));
}

const origins = z.string().transform((list, context): string[] =>
  list
    .split(/[\s,]+/)
    .filter((item) => item !== "")
    .map((item) => {
      if (/^https?:\/\//i.test(item) && URL.canParse(item)) return new URL(item).origin;
      context.addIssue(`"${item}" is not an origin. Write it like https://stepwell.example.com.`);
      return item;
    }),
);

const isolations = ["auto", ...wallKinds] as const;

const variables = z.object({
  PORT: whole(0, 65_535).default(8080),
  HOST: z.string().optional(),
  STEPWELL_RUNNER_SOCKET: z.string().optional(),
  STEPWELL_RUNNER_SECRET: z.string().optional(),
  VOYANT_STEP_SECRET: z.string().optional(),
  STEPWELL_BUNDLE_ORIGINS: origins.default([]),
  WORKFLOW_BUNDLE: z.string().optional(),
  STEPWELL_RUNNER_DIR: z.string().optional(),
  STEPWELL_ISOLATION: z
    .enum(isolations, `Use ${isolations.slice(0, -1).join(", ")} or ${isolations.at(-1)}.`)
    .default("auto"),
  STEPWELL_RUNNER_CAPACITY: whole(1, 1_000_000).default(1_000),
  STEPWELL_RUNNER_PROCESSES: whole(2, 100_000).default(() => clamp(memoryBytes() / (96 * MiB), 4, 512)),
  STEPWELL_TENANT_MEMORY_MB: whole(96, 1_000_000).default(() => clamp((memoryBytes() / MiB) * 0.75, 96, 2_048)),
  STEPWELL_BUNDLE_CACHE_MB: whole(0, 1_000_000).default(512),
  STEPWELL_TENANT_IDLE_MS: whole(0, 86_400_000).default(300_000),
  STEPWELL_ABORT_GRACE_MS: whole(0, 3_600_000).default(10_000),
  STEPWELL_BODY_BLOCK_MS: whole(1_000, 86_400_000).default(30_000),
  // Under the 15 minutes that Cloudflare gives a container.
  STEPWELL_DRAIN_MS: whole(0, 86_400_000).default(14 * 60_000),
});

export type RunnerConfig = z.infer<typeof variables>;

/** Reads a runner's settings from its environment, where an empty variable counts as unset. Throws on a bad one. */
export function readConfig(env: NodeJS.ProcessEnv): RunnerConfig {
  const parsed = variables.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  if (!parsed.success)
    throw new Error(parsed.error.issues.map(({ path, message }) => `${path.join()}: ${message}`).join("\n"));
  if (!parsed.data.STEPWELL_RUNNER_SECRET && !parsed.data.VOYANT_STEP_SECRET) {
    throw new Error(
      "A runner with no secret would run anybody's code. Set STEPWELL_RUNNER_SECRET to the secret of its fleet.",
    );
  }
  return parsed.data;
}

function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, Math.floor(value)));
}
