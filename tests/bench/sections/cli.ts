import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { running } from "../../cli/running.ts";
import { cliPath, spawnCli, temporaryFolder } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { figure, median, medianMs, timeMs } from "../measure.ts";

export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  return [await help(quick ? 10 : 40), await redeploy(quick ? 3 : 10)];
}

async function help(rounds: number): Promise<Check> {
  const node = (...args: string[]) => timeMs(() => execFileSync(process.execPath, args));
  const [bare, helping]: [number[], number[]] = [[], []];
  // In turns, so that both meet the same load.
  for (let round = 0; round < rounds; round++) {
    bare.push(await node("-e", "0"));
    helping.push(await node(cliPath, "--help"));
  }
  return {
    name: "stepwell --help, against node -e 0",
    value: median(helping) / median(bare),
    atMost: 3,
    detail: `${figure(median(helping))} ms and ${figure(median(bare))} ms`,
  };
}

async function redeploy(saves: number): Promise<Check> {
  const cwd = temporaryFolder();
  const save = (result: number) =>
    writeFileSync(
      join(cwd, "workflows.ts"),
      `import { workflow } from "@stepwell/sdk";
      import { z } from "zod";
      export const main = workflow({ id: "main", input: z.object({ name: z.string() }), run: () => ${result} });`,
    );
  save(-1);
  const dev = running(spawnCli(["dev", "--port", "0", "--file", "workflows.ts"], { cwd }));
  try {
    await dev.says(/Watching/);
    const value = await medianMs(saves, (index) => {
      save(index);
      return dev.says(/Deployed/);
    });
    return { name: "dev, from a save to the new version being live", value, unit: "ms", atMost: 1_000 };
  } finally {
    await dev.stop();
    rmSync(cwd, { recursive: true });
  }
}
