import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { createClient } from "@libsql/client";
import { readMigrationFiles } from "drizzle-orm/migrator";
import { expect, test } from "vitest";
import embedded from "../../migrations/embedded.json" with { type: "json" };
import { libsqlDriver } from "./libsql.ts";
import { migrate } from "./migrate.ts";

const folder = fileURLToPath(new URL("../../migrations", import.meta.url));
const fresh = () => libsqlDriver(createClient({ url: ":memory:" }));

test("the committed migrations lead to the tables as they are declared", async () => {
  const { generateSQLiteDrizzleJson, generateSQLiteMigration } = createRequire(import.meta.url)("drizzle-kit/api");
  const declared = Object.assign({}, ...Object.values(import.meta.glob("../**/tables.ts", { eager: true })));
  const latest = readdirSync(`${folder}/meta`)
    .filter((name) => name.endsWith("_snapshot.json"))
    .sort()
    .at(-1);
  const snapshot = JSON.parse(readFileSync(`${folder}/meta/${latest}`, "utf8"));
  const schema = await generateSQLiteDrizzleJson(declared);
  expect(Object.keys(schema.tables).sort()).toEqual(Object.keys(snapshot.tables).sort());
  expect(await generateSQLiteMigration(snapshot, schema)).toEqual([]);

  const driver = fresh();
  await migrate(driver);
  for (const table of Object.values<any>(schema.tables)) {
    const names = async (sql) => (await driver.execute({ sql, args: [table.name] })).flat().sort();
    expect(await names("select name from pragma_table_info(?)")).toEqual(Object.keys(table.columns).sort());
    expect(await names("select name from pragma_index_list(?) where origin = 'c'")).toEqual(
      Object.keys(table.indexes).sort(),
    );
  }
});

test("the embedded migrations are the committed ones", () => {
  const files = readMigrationFiles({ migrationsFolder: folder });
  expect(embedded).toEqual(files.map(({ sql }) => sql.map((statement) => statement.trim())));
});

test("servers that start together apply each migration once", async () => {
  const driver = fresh();
  await Promise.all([migrate(driver), migrate(driver), migrate(driver)]);
  await migrate(driver);
  expect(await driver.execute({ sql: "select count(*) from schema_versions", args: [] })).toEqual([[embedded.length]]);
});

test("a database from a newer release is refused, with both versions", async () => {
  const driver = fresh();
  await migrate(driver);
  await driver.execute({ sql: "insert into schema_versions values (999)", args: [] });
  await expect(migrate(driver)).rejects.toThrow(
    `version 999, and this release of Stepwell knows up to ${embedded.length}`,
  );
});
