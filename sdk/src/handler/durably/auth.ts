import type { Run, RunFilter } from "../../client/index.ts";
import type { AuthHooks, Awaitable, RunOperation, Trigger } from "../auth.ts";

type Labels = Record<string, string>;

export type DurablyStatus = "pending" | "leased" | "completed" | "failed" | "cancelled";

export type DurablyRunOperation = Exclude<RunOperation, "logs" | "signal" | "resume">;

/** The body of `POST /trigger`. A hook's changes take effect, except to `jobName`. */
export interface DurablyTrigger<RunLabels extends Labels = Labels> {
  /** The workflow's id, also when the caller used an export name. */
  jobName: string;
  input: unknown;
  idempotencyKey?: string;
  concurrencyKey?: string;
  labels?: RunLabels;
  coalesce?: "skip";
}

export interface DurablyRun<RunLabels extends Labels = Labels> {
  id: string;
  jobName: string;
  input: unknown;
  status: DurablyStatus;
  /** Always `null`: the platform keeps only a hash of the key. */
  idempotencyKey: string | null;
  /** A key that the caller chose is hashed with its labels. */
  concurrencyKey: string | null;
  currentStepIndex: number;
  completedStepCount: number;
  progress: { current: number; total?: number; message?: string } | null;
  output: unknown;
  error: string | null;
  labels: RunLabels;
  leaseOwner: string | null;
  leaseExpiresAt: string | null;
  leaseGeneration: number;
  startedAt: string | null;
  completedAt: string | null;
  createdAt: string;
  /** The latest of the three other times. */
  updatedAt: string;
}

export interface DurablyFeedFilter<RunLabels extends Labels = Labels> {
  jobName?: string | string[];
  labels?: { [Key in keyof RunLabels]?: RunLabels[Key] };
}

export interface DurablyFilter<RunLabels extends Labels = Labels> extends DurablyFeedFilter<RunLabels> {
  status?: DurablyStatus | DurablyStatus[];
  limit?: number;
  offset?: number;
}

/** The `auth` of `createDurablyHandler`: hooks as they are written for `@coji/durably` 0.15. */
export interface DurablyAuth<Context, RunLabels extends Labels = Labels> {
  /** `undefined`, `null` or `false` is answered with 401. */
  authenticate(request: Request): Awaitable<Context | undefined | null | false>;
  onTrigger?(context: Context, trigger: DurablyTrigger<RunLabels>): Awaitable<void>;
  onRunAccess?(
    context: Context,
    run: DurablyRun<RunLabels>,
    access: { operation: DurablyRunOperation },
  ): Awaitable<void>;
  /** The `jobName` and `labels` that it returns for an empty filter limit every route. */
  scopeRuns?(context: Context, filter: DurablyFilter<RunLabels>): Awaitable<DurablyFilter<RunLabels>>;
  scopeRunsSubscribe?(context: Context, filter: DurablyFeedFilter<RunLabels>): Awaitable<DurablyFeedFilter<RunLabels>>;
}

/** With `dialect: "durably"`, hooks get Stepwell's shapes, plus each Durably field whose name Stepwell does not use. */
export interface MixedShapes {
  trigger: Trigger & Pick<DurablyTrigger, "jobName" | "coalesce">;
  run: Run & Omit<DurablyRun, keyof Run>;
  filter: RunFilter & Pick<DurablyFilter, "jobName" | "limit" | "offset">;
}

export interface MixedAuth<Context> extends AuthHooks<Context, MixedShapes> {}

/** Whose shapes the hooks get where a name is both Durably's and Stepwell's. */
export type HookShapes = "durably" | "mixed";
