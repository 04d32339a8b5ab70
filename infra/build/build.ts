import { parseArgs } from "node:util";
import { buildConsole } from "./console.ts";
import { buildScripts } from "./scripts.ts";
import { unlessFresh } from "./stamp.ts";
import { buildTypes } from "./types.ts";

const { values } = parseArgs({
  options: { console: { type: "boolean", default: true }, types: { type: "boolean", default: true } },
  allowNegative: true,
});

function build(): Promise<unknown> {
  return Promise.all([buildScripts(), values.console && buildConsole(), values.types && buildTypes()]);
}

await (values.console && values.types ? unlessFresh(build) : build());
