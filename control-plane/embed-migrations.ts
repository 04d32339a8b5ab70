// Copies the migrations' statements into one JSON module, for the homes that have no file system.
import { writeFileSync } from "node:fs";
import { readMigrationFiles } from "drizzle-orm/migrator";

const migrations = readMigrationFiles({ migrationsFolder: "migrations" }).map(({ sql }) =>
  sql.map((statement) => statement.trim()),
);
writeFileSync("migrations/embedded.json", `${JSON.stringify(migrations, null, 2)}\n`);
