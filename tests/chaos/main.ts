import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { engines } from "../harness/index.ts";
import { chaos } from "./chaos.ts";

const { values } = parseArgs({
  options: {
    engine: { type: "string" },
    runs: { type: "string", default: "2000" },
    faults: { type: "string", default: "50" },
    seed: { type: "string", default: String(randomInt(2 ** 32)) },
  },
});
const [runs, faults, seed] = [Number(values.runs), Number(values.faults), Number(values.seed)];
const chosen = engines.filter((engine) => engine === (values.engine ?? engine));
if (chosen.length === 0 || ![runs, faults, seed].every(Number.isSafeInteger) || faults < 1 || runs < faults) {
  console.error("Usage: npm run chaos -- [--engine sqlite|workerd] [--runs 2000] [--faults 50] [--seed N]");
  process.exit(2);
}

for (const engine of chosen) {
  console.log(`${engine}: ${runs} runs, ${faults} faults, seed ${seed}`);
  const startedAt = Date.now();
  const say = (line: string) => console.log(`  ${Math.round((Date.now() - startedAt) / 1000)} s  ${line}`);
  const { violations, steps, repeats } = await chaos({ engine, runs, faults, seed, longestFreezeMs: 30_000, say });
  for (const violation of violations) say(violation);
  say(`${steps} steps, ${repeats} further executions, ${violations.length} violations`);
  if (violations.length > 0) process.exitCode = 1;
}
