import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * Stands in for your database: a folder with a JSON file for each record. Writing a key twice leaves one record, which
 * is what makes a step safe to repeat. It lasts as long as the workflow's process, unless EXAMPLE_DATA names a folder.
 */
export class Table<Row> {
  readonly #folder: string;

  constructor(name: string) {
    this.#folder = join(process.env.EXAMPLE_DATA ?? join(tmpdir(), "stepwell-example"), name);
  }

  async put(key: string, row: Row): Promise<Row> {
    await mkdir(this.#folder, { recursive: true });
    const draft = join(this.#folder, randomUUID());
    await writeFile(draft, JSON.stringify(row));
    await rename(draft, this.#pathOf(key));
    return row;
  }

  async delete(key: string): Promise<void> {
    await rm(this.#pathOf(key), { force: true });
  }

  async all(): Promise<Row[]> {
    await mkdir(this.#folder, { recursive: true });
    const rows: Row[] = [];
    for (const name of await readdir(this.#folder)) {
      if (name.endsWith(".json")) rows.push(JSON.parse(await readFile(join(this.#folder, name), "utf8")));
    }
    return rows;
  }

  #pathOf(key: string): string {
    return join(this.#folder, `${createHash("sha256").update(key).digest("hex")}.json`);
  }
}
