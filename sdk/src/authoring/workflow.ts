import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Duration } from "../protocol/values/duration.ts";
import { DEFINITION } from "../protocol/wire/symbols.ts";
import type { Match, RetryOptions, WorkflowContext } from "./context.ts";
import { type Endpoint, stamp, type Workflow } from "./definition.ts";

export type Schedule = ({ cron: string; timezone?: string } | { every: Duration }) & {
  input?: unknown;
  /** What a tick does while the previous run is unfinished. Default `"skip"`. */
  overlap?: "skip" | "queue" | "allow";
  /** Which of the ticks missed during an outage fire afterwards. Default `"last"`. */
  catchUp?: "none" | "last" | "all";
  /** For a local time that a clock change skips or repeats. The defaults fire it once. */
  dst?: { skipped?: "shift" | "skip"; repeated?: "once" | "twice" };
};

export interface EventTrigger {
  event: string;
  match?: Match;
}

export interface WorkflowOptions<Input, Collect extends boolean = boolean> {
  description?: string;
  /** The default retry policy of this workflow's steps. */
  retry?: RetryOptions;
  /** A deadline for the whole run, counted from its start. */
  timeout?: Duration;
  /** Runs each execution in a fresh process. */
  isolate?: boolean;
  concurrency?: { limit: number; key?: (input: Input) => string; strategy?: "queue" | "cancel-oldest" | "reject" };
  throttle?: { limit: number; period: Duration; key?: (input: Input) => string };
  /** With `collect`, the run gets an array of every input, in order, instead of the last. */
  debounce?: { period: Duration; maxWait?: Duration; key?: (input: Input) => string; collect?: Collect };
  schedule?: Schedule | Schedule[];
  on?: EventTrigger | EventTrigger[];
}

type Schema = StandardSchemaV1 | undefined;
// Without `strictNullChecks`, `undefined` extends every type, so it is tested first.
type Accepted<S, Otherwise> = S extends undefined
  ? Otherwise
  : S extends StandardSchemaV1
    ? StandardSchemaV1.InferInput<S>
    : Otherwise;
type Produced<S, Otherwise> = S extends undefined
  ? Otherwise
  : S extends StandardSchemaV1
    ? StandardSchemaV1.InferOutput<S>
    : Otherwise;
type Collected<Input, Collect> = Collect extends true ? Input[] : Input;

/**
 * Defines a workflow. Export it from the entry file to deploy it.
 * @example
 * export const checkout = workflow({
 *   id: "checkout",
 *   input: z.object({ orderId: z.string() }),
 *   async run({ orderId }, ctx) {
 *     const charge = await ctx.step("charge", (step) => chargeCard(orderId, step.idempotencyKey));
 *     await ctx.sleep("cool-off", "1h");
 *     return { chargeId: charge.id };
 *   },
 * });
 */
export function workflow<
  const Id extends string,
  InputSchema extends Schema = undefined,
  OutputSchema extends Schema = undefined,
  Input = unknown,
  Result extends Accepted<OutputSchema, unknown> = Accepted<OutputSchema, unknown>,
  Collect extends boolean = false,
>(
  definition: WorkflowOptions<Produced<InputSchema, Input>, Collect> & {
    id: Id;
    input?: InputSchema;
    output?: OutputSchema;
    run(input: Collected<Produced<InputSchema, Input>, Collect>, ctx: WorkflowContext): Result | Promise<Result>;
  },
): Workflow<Id, Accepted<InputSchema, Input>, Produced<OutputSchema, Result>> {
  // biome-ignore lint/complexity/noArguments: a rest parameter would let wrong calls compile
  return { ...definition, ...stamp(arguments), [DEFINITION]: "workflow" };
}

export interface EndpointOptions
  extends Pick<WorkflowOptions<unknown>, "description" | "retry" | "timeout" | "isolate"> {
  /** Answers callers that have no key. */
  public?: boolean;
  /** Where a slow call is redirected instead of the platform's wait URL. Mount `endpointProxy()` there. */
  asyncRedirectUrl?: string;
}

/**
 * Defines a durable HTTP endpoint, served at `/e/:tenant/:environment/:id`.
 * @example
 * export const pay = endpoint({
 *   id: "pay",
 *   async run(request, ctx) {
 *     const { orderId } = await request.json();
 *     return Response.json(await ctx.step("charge", (step) => chargeCard(orderId, step.idempotencyKey)));
 *   },
 * });
 */
export function endpoint<const Id extends string>(
  definition: EndpointOptions & { id: Id; run(request: Request, ctx: WorkflowContext): Response | Promise<Response> },
): Endpoint<Id> {
  // biome-ignore lint/complexity/noArguments: as above
  return { ...definition, ...stamp(arguments), [DEFINITION]: "endpoint" };
}
