import { parseArgs } from "node:util";
import { simulate } from "./simulate.ts";

// npm run simulate -- [--seeds 2000] [--from 1]
const { values } = parseArgs({
  options: { seeds: { type: "string", default: "2000" }, from: { type: "string", default: "1" } },
});
const from = Number(values.from);
const totals = { seeds: 0, runs: 0, faults: 0, trace: "" };

for (let seed = from; seed < from + Number(values.seeds); seed++) {
  const { violation, runs, faults, trace } = await simulate(seed);
  if (violation) {
    console.log(`Seed ${seed}: ${violation}\nTo see it again: npm run simulate -- --from ${seed} --seeds 1`);
    process.exit(1);
  }
  Object.assign(totals, { seeds: totals.seeds + 1, runs: totals.runs + runs, faults: totals.faults + faults, trace });
}
console.log(
  `${totals.seeds} seeds, ${totals.runs} runs, ${totals.faults} faults, no violation. Last trace: ${totals.trace.slice(0, 16)}`,
);
