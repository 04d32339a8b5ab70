import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import root from "../../package.json" with { type: "json" };

/** The folder of `cli.js`, which holds everything else that ships. */
export const dist: string = dirname(fileURLToPath(import.meta.url));

export const version: string = root.version;

export const oldestNode: string = root.engines.node.replace(">=", "");

/** What the user can type to run this CLI again. */
export function invocation(): string {
  if (process.env.npm_package_name === root.name) return "node dist/cli.js";
  return process.env.npm_execpath === undefined ? "stepwell" : "npx stepwell";
}
