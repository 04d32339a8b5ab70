// Migrates the database and deploys the Worker with its secrets. `--dry-run` checks and bundles, and sends nothing.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { repository } from "../../build/repository.ts";
import { migrateDatabase } from "./database.ts";
import { readSettings } from "./env.ts";

async function deploy(wranglerArguments: string[]): Promise<number> {
  const settings = readSettings(process.env);
  // Migrate first: the new code needs the new schema, and the old code keeps working with it.
  if (!wranglerArguments.some((argument) => /^(--dry-run|--help|-h)\b/.test(argument))) {
    await migrateDatabase(settings).catch((error: Error) => {
      throw new Error(`The database at LIBSQL_URL was not migrated, so nothing was deployed. ${error.message}`);
    });
    console.log("The database is up to date.");
  }
  const wrangler = join(dirname(createRequire(import.meta.url).resolve("wrangler/package.json")), "bin/wrangler.js");
  const folder = mkdtempSync(join(tmpdir(), "stepwell-deploy-"));
  // Ctrl-C ends wrangler, and this process stays to remove the secrets.
  process.on("SIGINT", () => {});
  try {
    const secrets = join(folder, "secrets.json");
    writeFileSync(secrets, JSON.stringify(settings), { mode: 0o600 });
    const command = [wrangler, "deploy", "--secrets-file", secrets, ...wranglerArguments];
    return spawnSync(process.execPath, command, { cwd: join(repository, "infra"), stdio: "inherit" }).status ?? 1;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

process.exitCode = await deploy(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  return 1;
});
