import { workflow } from "@stepwell/sdk";
import { report } from "../harness/report.ts";

export const fanOut = workflow({
  id: "fanOut",
  run: ({ ledger, count }: { ledger: string; count: number }, ctx) =>
    Promise.all(
      Array.from({ length: count }, (_, n) =>
        ctx.step(`part-${n}`, { machine: "gpu" }, () => report(ledger, "part").then(() => n)),
      ),
    ),
});
