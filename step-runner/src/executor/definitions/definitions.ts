import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { EndpointOptions, WorkflowContext, WorkflowOptions } from "@stepwell/sdk";
import { type Duration, parseDuration } from "@stepwell/sdk/values";
import type {
  EndpointRequest,
  EndpointResponse,
  RetryPolicy,
  WorkflowManifest,
  WorkflowPolicy,
} from "@stepwell/sdk/wire";
import { BUNDLE_FORMAT, DEFAULT_RETRY, DEFINITION, EXTRA_ARGUMENTS, FORMAT, messageOf } from "@stepwell/sdk/wire";
import { signatures } from "../options/signatures.ts";
import {
  checkChoiceOrFirst,
  checkFunction,
  checkName,
  checkPositiveInteger,
  retryPolicyOf,
} from "../options/throw-on-invalid.ts";
import { type Mistake, mistakesIn } from "../options/warn-on-ignored.ts";
import { fromDurablyJob } from "./coji-durably-adapter.ts";

/** What `workflow()` was given. */
interface AuthoredWorkflow extends WorkflowOptions<unknown> {
  id: string;
  input?: StandardSchemaV1;
  output?: StandardSchemaV1;
  run(input: unknown, ctx: WorkflowContext): unknown;
}

type EndpointHandler = (request: Request, ctx: WorkflowContext) => Response | Promise<Response>;

/** What `workflow()` or `endpoint()` returns: its options, with a mark. */
type MarkedExport =
  | (AuthoredWorkflow & { [DEFINITION]: "workflow" })
  | (EndpointOptions & { [DEFINITION]: "endpoint"; id: string; run: EndpointHandler });

/** A workflow or endpoint of a bundle, checked. */
export interface Definition {
  id: string;
  exportNames: string[];
  /** The options as the author wrote them. */
  authored: AuthoredWorkflow;
  retry: RetryPolicy;
  policy: WorkflowPolicy;
  endpoint?: WorkflowManifest["endpoint"];
  /** What is unknown or misplaced among its options. */
  mistakes: Mistake[];
}

export type Definitions = ReadonlyMap<string, Definition>;

const definitionsByBundle = new WeakMap<object, Definitions>();

/** The definitions among a bundle's exports, by id. Throws if one is defined wrongly or two share an id. */
export function definitionsOf(exports: object): Definitions {
  const cached = definitionsByBundle.get(exports);
  if (cached) return cached;

  const definitions = new Map<string, Definition>();
  const byValue = new Map<unknown, Definition>();
  for (const [exportName, value] of Object.entries(exports)) {
    const definition = byValue.get(value) ?? define(value, exportName);
    if (!definition) continue;
    const sameId = definitions.get(definition.id);
    if (sameId && sameId !== definition) {
      throw new Error(
        `The exports "${sameId.exportNames[0]}" and "${exportName}" both have the id "${definition.id}". Give each its own.`,
      );
    }
    definition.exportNames.push(exportName);
    definitions.set(definition.id, definition);
    byValue.set(value, definition);
  }
  definitionsByBundle.set(exports, definitions);
  return definitions;
}

/** Calls `fn`. If it throws, adds to the error the export's name and its `mistakes`, which may be the cause. */
export function withExportNameInErrors<T>(exportName: string | undefined, mistakes: Mistake[], fn: () => T): T {
  try {
    return fn();
  } catch (error) {
    const hints = mistakes.slice(0, 5).map((mistake) => `\n${mistake.explain()}`);
    throw new Error(`In the export "${exportName}": ${messageOf(error)}${hints.join("")}`);
  }
}

function isMarked(value: unknown): value is MarkedExport {
  return typeof value === "object" && value !== null && DEFINITION in value;
}

function define(exported: unknown, exportName: string): Definition | undefined {
  const value = fromDurablyJob(exported) ?? exported;
  if (!isMarked(value)) return undefined;
  const format = Number(Reflect.get(value, FORMAT) ?? 1);
  if (format > BUNDLE_FORMAT) {
    throw new Error(
      `The bundle has format ${format}, and this Stepwell reads up to ${BUNDLE_FORMAT}. Upgrade it, or build with an older @stepwell/sdk.`,
    );
  }
  const extra: unknown[] = [Reflect.get(value, EXTRA_ARGUMENTS)].flat();
  const mistakes = mistakesIn(signatures[value[DEFINITION]], [value, ...extra]);
  return withExportNameInErrors(exportName, mistakes, () => {
    checkName(value.id, "id");
    checkFunction(value.run, "run");
    if (value[DEFINITION] === "workflow") {
      if (value.id.startsWith("endpoint:"))
        throw new Error(`Ids that begin with "endpoint:" are reserved. Choose another.`);
      return { ...fromAuthored(value), mistakes };
    }
    return {
      ...fromAuthored({ ...value, id: checkName(`endpoint:${value.id}`, "id"), run: asWorkflowBody(value.run) }),
      endpoint: { id: value.id, public: value.public === true, asyncRedirectUrl: value.asyncRedirectUrl },
      mistakes,
    };
  });
}

/** An endpoint runs as a workflow whose input is the request and whose output is the response, both as plain values. */
function asWorkflowBody(
  handler: EndpointHandler,
): (input: EndpointRequest, ctx: WorkflowContext) => Promise<EndpointResponse> {
  return async ({ method, url, headers, body }, ctx) => {
    const hasBody = method !== "GET" && method !== "HEAD" && body !== undefined;
    const response = await handler(new Request(url, { method, headers, ...(hasBody && { body }) }), ctx);
    if (!(response instanceof Response)) {
      throw new TypeError("An endpoint must return a Response, such as Response.json(value).");
    }
    return {
      status: response.status,
      headers: [...response.headers],
      body: new Uint8Array(await response.arrayBuffer()),
    };
  };
}

function fromAuthored(authored: AuthoredWorkflow): Omit<Definition, "mistakes"> {
  for (const side of ["input", "output"] as const) {
    if (authored[side] !== undefined && typeof authored[side]["~standard"]?.validate !== "function") {
      throw new TypeError(`${side} must be a Standard Schema, such as a zod, Valibot or ArkType schema.`);
    }
  }
  const retry = retryPolicyOf(authored.retry, DEFAULT_RETRY);
  return { id: authored.id, exportNames: [], authored, retry, policy: policyOf(authored) };
}

function policyOf({ timeout, isolate, concurrency, throttle, debounce }: AuthoredWorkflow): WorkflowPolicy {
  const policy: WorkflowPolicy = {};
  if (timeout !== undefined) policy.timeoutMs = periodOf(timeout, "timeout");
  if (isolate) policy.isolate = true;
  if (concurrency) {
    policy.concurrency = {
      limit: checkPositiveInteger(concurrency.limit, "concurrency.limit"),
      keyed: isKeyed(concurrency.key, "concurrency.key"),
      strategy: checkChoiceOrFirst(concurrency.strategy, "concurrency.strategy", ["queue", "cancel-oldest", "reject"]),
    };
  }
  if (throttle) {
    policy.throttle = {
      limit: checkPositiveInteger(throttle.limit, "throttle.limit"),
      periodMs: periodOf(throttle.period, "throttle.period"),
      keyed: isKeyed(throttle.key, "throttle.key"),
    };
  }
  if (debounce) {
    policy.debounce = {
      periodMs: periodOf(debounce.period, "debounce.period"),
      ...(debounce.maxWait !== undefined && { maxWaitMs: periodOf(debounce.maxWait, "debounce.maxWait") }),
      keyed: isKeyed(debounce.key, "debounce.key"),
      collect: debounce.collect === true,
    };
  }
  return policy;
}

export function periodOf(duration: Duration, what: string): number {
  const ms = parseDuration(duration, what);
  if (ms === 0) throw new RangeError(`${what} must be longer than 0.`);
  return ms;
}

function isKeyed(key: unknown, what: string): boolean {
  if (key !== undefined) checkFunction(key, what);
  return key !== undefined;
}
