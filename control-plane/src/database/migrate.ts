import migrations from "../../migrations/embedded.json" with { type: "json" };
import type { SqlDriver } from "./database.ts";

/** Applies the migrations that the database lacks, each in one transaction, and refuses a database from a newer release. */
export async function migrate(driver: SqlDriver): Promise<void> {
  await driver.execute({ sql: "create table if not exists schema_versions (version integer primary key)", args: [] });
  let version = await versionOf(driver);
  for (let statements = migrations[version]; statements; statements = migrations[version]) {
    const claim = { sql: "insert into schema_versions values (?)", args: [version + 1] };
    try {
      await driver.batch([claim, ...statements.map((sql) => ({ sql, args: [] }))]);
    } catch (error) {
      // The claim fails, harmlessly, if another server applied the same migration first.
      if ((await versionOf(driver)) === version) throw error;
    }
    version = await versionOf(driver);
  }
  if (version > migrations.length) {
    throw new Error(
      `The database has schema version ${version}, and this release of Stepwell knows up to ${migrations.length}. ` +
        "Upgrade Stepwell, or restore a backup made by this release.",
    );
  }
}

async function versionOf(driver: SqlDriver): Promise<number> {
  const [row] = await driver.execute({ sql: "select coalesce(max(version), 0) from schema_versions", args: [] });
  return Number(row?.[0]);
}
