import { readdirSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { type Check, passes } from "./check.ts";
import { figure } from "./measure.ts";

const known = readdirSync(new URL("./sections", import.meta.url))
  .filter((file) => /^[\w-]+\.ts$/.test(file))
  .map((file) => file.slice(0, -".ts".length));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: "boolean", default: false }, only: { type: "string" }, rounds: { type: "string" } },
});
const unknown = positionals.find((name) => !known.includes(name));
if (unknown) {
  const usage = `npm run bench -- [--quick] [--only CONTENDER,...] [--rounds N] [${known.join(" | ")}]...`;
  console.error(`There is no section "${unknown}". Usage: ${usage}`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`);
if (values.quick) console.log("Quick mode: small sizes and one round. The figures only show that the benchmark runs.");

let missed = 0;
for (const name of positionals.length > 0 ? positionals : known) {
  console.log(`\n## ${name}\n`);
  const section = await import(`./sections/${name}.ts`);
  const checks: Check[] = await section.default(values);
  console.log("| Check | Measured | Target | | From |\n|---|---|---|---|---|");
  for (const check of checks) console.log(rowOf(check));
  missed += checks.filter((check) => !passes(check)).length;
}
console.log(`\n${missed === 0 ? "Every target that was measured is met." : `Targets missed: ${missed}.`}`);
process.exit(missed > 0 && !values.quick ? 1 : 0);

function rowOf(check: Check): string {
  const { name, value, unit = "×", atMost, atLeast, detail = "" } = check;
  const bounds = [atLeast !== undefined && `≥ ${atLeast}`, atMost !== undefined && `≤ ${atMost}`].filter(Boolean);
  const verdict = bounds.length === 0 ? "" : passes(check) ? "met" : "**missed**";
  return `| ${name} | ${figure(value)} ${unit} | ${bounds.join(", ")} | ${verdict} | ${detail} |`;
}
