import { parseArgs } from "node:util";
import { buildConsole } from "./console.ts";
import { buildScripts } from "./scripts.ts";

const { values } = parseArgs({
  options: { console: { type: "boolean", default: true }, types: { type: "boolean", default: true } },
  allowNegative: true,
});

await Promise.all([buildScripts(), values.console && buildConsole()]);
