import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Schedule } from "@stepwell/sdk";
import { byteLength, limits, overLimit, pack } from "@stepwell/sdk/values";
import type { Manifest, ScheduleSpec, WorkflowManifest } from "@stepwell/sdk/wire";
import { BUNDLE_FORMAT, MAX_BUILD_WARNINGS, messageOf } from "@stepwell/sdk/wire";
import { Cron } from "croner";
import { checkChoiceOrFirst, checkMatch, checkName } from "../options/throw-on-invalid.ts";
import { type Definition, definitionsOf, periodOf, withExportNameInErrors } from "./definitions.ts";
import { jsonSchemaField } from "./json-schema.ts";

/** The manifest of a bundle, from its exports. Throws, naming the export and the fix, if it could not be deployed. */
export function describeBundle(exports: object): Manifest {
  const definitions = [...definitionsOf(exports).values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  if (definitions.length === 0) {
    throw new Error("The entry file exports no workflow. Export one: export const name = workflow({ id, run }).");
  }
  if (definitions.length > 1_000) throw new Error(overLimit("The entry file", definitions.length, 1_000, "workflows"));
  const warnings = warningsOf(definitions);
  return {
    format: BUNDLE_FORMAT,
    workflows: definitions.map((definition) =>
      withExportNameInErrors(definition.exportNames[0], definition.mistakes, () => describeWorkflow(definition)),
    ),
    ...(warnings.length > 0 && { warnings }),
  };
}

function warningsOf(definitions: Definition[]): string[] {
  const all = definitions.flatMap(({ id, endpoint, mistakes }) => {
    const subject = endpoint ? `endpoint "${endpoint.id}"` : `workflow "${id}"`;
    return [...new Set(mistakes.map((mistake) => `In the ${subject}: ${mistake.explain()}`))];
  });
  if (all.length <= MAX_BUILD_WARNINGS) return all;
  return [
    ...all.slice(0, MAX_BUILD_WARNINGS - 1),
    `There are ${all.length - MAX_BUILD_WARNINGS + 1} more warnings about options.`,
  ];
}

function describeWorkflow({ id, exportNames, authored, retry, policy, endpoint }: Definition): WorkflowManifest {
  return {
    id,
    exportNames: exportNames.slice(0, 32),
    ...(authored.description !== undefined && { description: String(authored.description).slice(0, 4096) }),
    ...jsonSchemaField("inputSchema", authored.input, "input"),
    inputOptional: acceptsUndefined(authored.input),
    ...jsonSchemaField("outputSchema", authored.output, "output"),
    retry,
    policy,
    schedules: oneOrMany(authored.schedule, "schedule").map(scheduleOf),
    on: oneOrMany(authored.on, "on").map(({ event, match }) => {
      const required = checkMatch(match, "on.match");
      return { event: checkName(event, "on.event"), ...(required && { match: required }) };
    }),
    ...(endpoint && { endpoint: JSON.parse(JSON.stringify(endpoint)) }),
  };
}

function oneOrMany<T>(value: T | T[] | undefined, what: string): T[] {
  const items = value === undefined ? [] : Array.isArray(value) ? value : [value];
  if (items.length > 32) throw new RangeError(overLimit(what, items.length, 32, "entries"));
  return items;
}

function acceptsUndefined(schema: StandardSchemaV1 | undefined): boolean {
  try {
    const result = schema?.["~standard"].validate(undefined);
    if (!(result instanceof Promise)) return !result?.issues;
    result.catch(() => undefined);
  } catch {
    // When in doubt, the trigger lets the input through and the run decides.
  }
  return true;
}

function scheduleOf(schedule: Schedule): ScheduleSpec {
  const input = pack(schedule.input, "schedule.input");
  const bytes = byteLength(input);
  if (bytes > limits.logLineBytes)
    throw new RangeError(overLimit("schedule.input", bytes, limits.logLineBytes, "bytes"));
  return {
    timing:
      "cron" in schedule
        ? cronTiming(schedule.cron, schedule.timezone ?? "UTC")
        : { everyMs: periodOf(schedule.every, "schedule.every") },
    input,
    overlap: checkChoiceOrFirst(schedule.overlap, "schedule.overlap", ["skip", "queue", "allow"]),
    catchUp: checkChoiceOrFirst(schedule.catchUp, "schedule.catchUp", ["last", "none", "all"]),
    dst: {
      skipped: checkChoiceOrFirst(schedule.dst?.skipped, "schedule.dst.skipped", ["shift", "skip"]),
      repeated: checkChoiceOrFirst(schedule.dst?.repeated, "schedule.dst.repeated", ["once", "twice"]),
    },
  };
}

function cronTiming(cron: string, timezone: string): ScheduleSpec["timing"] {
  checkName(cron, "schedule.cron");
  try {
    new Intl.DateTimeFormat("en", { timeZone: checkName(timezone, "schedule.timezone") });
  } catch {
    throw new RangeError(
      `schedule.timezone is "${timezone}", which is no time zone. Use a name such as "Europe/Paris".`,
    );
  }
  let problem = "it never fires";
  try {
    // croner would take text with a colon for a date.
    if (cron.includes(":")) problem = "it holds a colon";
    else if (new Cron(cron, { utcOffset: 0 }).nextRun()) return { cron, timezone };
  } catch (error) {
    problem = messageOf(error).replace(/^CronPattern: /, "");
  }
  throw new RangeError(`schedule.cron is "${cron}": ${problem}. Use five fields, such as "30 2 * * *".`);
}
