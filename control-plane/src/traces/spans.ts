import { derive, type Run, type RunError, type Scope, type Step } from "@stepwell/sdk/wire";

// The shapes below are OTLP's JSON encoding: ids in hex, 64-bit numbers as text, enumerations as numbers.

type AttributeValue = { stringValue: string } | { intValue: string };
type Attributes = Array<{ key: string; value: AttributeValue }>;

interface SpanContext {
  traceId: string;
  spanId: string;
}

export interface Span extends SpanContext {
  parentSpanId?: string;
  name: string;
  kind: number;
  startTimeUnixNano: string;
  endTimeUnixNano: string;
  attributes: Attributes;
  events?: Array<{ name: string; timeUnixNano: string; attributes: Attributes }>;
  links?: SpanContext[];
  status: { code: number; message?: string };
}

const KIND_INTERNAL = 1;
const STATUS = { unset: 0, error: 2 };

export function attributesOf(values: Record<string, string | number | undefined>): Attributes {
  return Object.entries(values).flatMap(([key, value]) => {
    if (value === undefined) return [];
    return [{ key, value: typeof value === "number" ? { intValue: String(value) } : { stringValue: value } }];
  });
}

/** The root of an ended run's trace. Inputs and outputs stay out of traces. */
export function runSpan(scope: Scope, run: Run): Span {
  const { type, id: origin } = run.source;
  const followsRun = origin !== undefined && (type === "child" || type === "retrigger" || type === "resume");
  return {
    ...rootOf(scope, run.id),
    name: run.workflowId,
    kind: KIND_INTERNAL,
    startTimeUnixNano: nanos(run.createdAt),
    endTimeUnixNano: nanos(run.completedAt ?? run.createdAt),
    attributes: attributesOf({
      "stepwell.tenant": scope.tenant,
      "stepwell.environment": scope.environment,
      "stepwell.run.id": run.id,
      "stepwell.run.status": run.status,
      "stepwell.run.source": type,
      "stepwell.run.queued_ms": run.startedAt === null ? undefined : run.startedAt - run.createdAt,
      "stepwell.workflow.id": run.workflowId,
      "stepwell.workflow.version": run.workflowVersion,
      ...Object.fromEntries(Object.entries(run.labels).map(([key, value]) => [`stepwell.label.${key}`, value])),
    }),
    links: followsRun ? [rootOf(scope, origin)] : [],
    status: statusOf(run.status === "failed" ? run.error : null),
  };
}

/** A step, sleep, wait or child, with each failed attempt as an exception. */
export function stepSpan(scope: Scope, run: Run, step: Step): Span {
  const { traceId, spanId: parentSpanId } = rootOf(scope, run.id);
  return {
    traceId,
    spanId: derive(traceId, step.kind, step.address).slice(0, 16),
    parentSpanId,
    name: step.kind === "step" ? step.name : `${step.kind} ${step.name}`,
    kind: KIND_INTERNAL,
    startTimeUnixNano: nanos(step.startedAt),
    endTimeUnixNano: nanos(step.completedAt ?? run.completedAt ?? step.startedAt),
    attributes: attributesOf({
      "stepwell.step.kind": step.kind,
      "stepwell.step.address": step.address,
      "stepwell.step.status": step.status,
      "stepwell.step.attempts": step.attempts,
    }),
    events: step.history.flatMap(({ error, startedAt, completedAt }) => {
      if (!error) return [];
      const exception = { "exception.type": error.name, "exception.message": error.message.slice(0, 1024) };
      return [
        { name: "exception", timeUnixNano: nanos(completedAt ?? startedAt), attributes: attributesOf(exception) },
      ];
    }),
    links: step.childRunId ? [rootOf(scope, step.childRunId)] : [],
    status: statusOf(step.status === "failed" ? step.error : null),
  };
}

/** A run's trace and span ids. Derived, so that runs can link to each other and a repeated export adds nothing. */
function rootOf({ tenant, environment }: Scope, runId: string): SpanContext {
  const traceId = derive("trace", tenant, environment, runId);
  return { traceId, spanId: derive(traceId).slice(0, 16) };
}

function statusOf(error: RunError | null): Span["status"] {
  return error ? { code: STATUS.error, message: error.message.slice(0, 1024) } : { code: STATUS.unset };
}

function nanos(ms: number): string {
  return `${Math.round(ms)}000000`;
}
