import type { ScheduleSpec, WorkflowManifest } from "@stepwell/sdk/wire";
import { clip, formatDuration } from "../terminal/format.ts";
import { cyan, dim } from "../terminal/style.ts";
import { columns, indent } from "../terminal/table.ts";

export function describeTiming(timing: ScheduleSpec["timing"]): string {
  return "cron" in timing ? `${timing.cron} (${timing.timezone})` : `every ${formatDuration(timing.everyMs)}`;
}

function traitsOf({ endpoint, schedules, on, policy }: WorkflowManifest): string[] {
  const { concurrency, throttle, debounce } = policy;
  return [
    endpoint && (endpoint.public ? "public endpoint" : "endpoint"),
    ...schedules.map(({ timing }) => describeTiming(timing)),
    ...on.map(({ event }) => `on ${event}`),
    concurrency && `${concurrency.limit} at a time${concurrency.keyed ? " per key" : ""}`,
    throttle && `${throttle.limit} per ${formatDuration(throttle.periodMs)}`,
    debounce && `debounced ${formatDuration(debounce.periodMs)}`,
  ].filter((trait) => trait !== undefined);
}

export function describeWorkflows(workflows: WorkflowManifest[]): string {
  const rows = workflows.map((workflow) => {
    const traits = traitsOf(workflow).join(", ");
    const about = [clip(workflow.description ?? "", 60), traits && dim(`[${traits}]`)];
    return [cyan(workflow.endpoint?.id ?? workflow.id), about.filter(Boolean).join(" ")];
  });
  return indent(columns(rows));
}
