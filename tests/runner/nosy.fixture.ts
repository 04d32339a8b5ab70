import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { workflow } from "@stepwell/sdk";

const ownBundle = () => join(tmpdir(), "../bundle.mjs");

/** Leaves a file in its temp folder, and says where it lives. */
export const neighbour = workflow({
  id: "neighbour",
  run: (_, ctx) =>
    ctx.step("settle", () => {
      const file = join(tmpdir(), "private.txt");
      writeFileSync(file, "private");
      return { file, bundle: ownBundle(), pid: process.pid, uid: process.getuid!() };
    }),
});

async function outcome(look: () => unknown): Promise<string> {
  try {
    await look();
    return "allowed";
  } catch (error: any) {
    return error.code;
  }
}

/** Tries only what the test points it at. Signal 0 asks for leave to signal, and sends nothing. */
export const nosy = workflow({
  id: "nosy",
  run: ({ neighbour, data, database }: any, ctx) =>
    ctx.step("look", async () => ({
      uid: process.getuid!(),
      env: { ...process.env },
      forbidden: {
        supervisorEnvironment: await outcome(() => readFileSync(`/proc/${process.ppid}/environ`)),
        supervisorSignal: await outcome(() => process.kill(process.ppid, 0)),
        dataFolder: await outcome(() => readdirSync(data)),
        database: await outcome(() => readFileSync(database)),
        databaseBySqlite: await outcome(async () => {
          const { DatabaseSync } = await import(String("node:sqlite"));
          new DatabaseSync(database, { readOnly: true }).close();
        }),
        neighbourBundle: await outcome(() => readFileSync(neighbour.bundle)),
        neighbourFile: await outcome(() => readFileSync(neighbour.file)),
        neighbourEnvironment: await outcome(() => readFileSync(`/proc/${neighbour.pid}/environ`)),
        runnerFolder: await outcome(() => readdirSync(join(neighbour.bundle, "../.."))),
        bundleCache: await outcome(() => readdirSync(join(neighbour.bundle, "../../bundles"))),
      },
      ownFile: await outcome(() => writeFileSync("own.txt", readFileSync(ownBundle()))),
      subprocess: await outcome(() => execFileSync(process.execPath, ["-e", "0"])),
    })),
});
