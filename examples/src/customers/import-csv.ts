import { readFile } from "node:fs/promises";
import { FatalError, workflow } from "@stepwell/sdk";
import { parse } from "csv-parse/sync";
import * as z from "zod";
import { customer, customers } from "./customers.ts";

interface Row {
  line: number;
  fields: Record<string, string>;
}

interface Rejection {
  line: number;
  reason: string;
}

/** Each batch is a step, so an import that is interrupted goes on from the batch it had reached. */
export const importCsv = workflow({
  id: "import-csv",
  description: "Checks and stores customers, batch by batch",
  input: z
    .object({
      csv: z.string().optional().describe("With the columns email, name and plan. A sample by default."),
      batchSize: z.number().int().min(1).max(10_000).default(100),
    })
    .prefault({}),

  async run({ csv, batchSize }, ctx) {
    // The build sees which file this is, and puts it in the bundle.
    const rows = await ctx.step("parse", async () =>
      parseRows(csv ?? (await readFile(new URL("./sample.csv", import.meta.url), "utf8"))),
    );
    const rejected: Rejection[] = [];
    for (let start = 0; start < rows.length; start += batchSize) {
      const batch = rows.slice(start, start + batchSize);
      rejected.push(...(await ctx.step("store", () => store(batch))));
      ctx.progress(start + batch.length, rows.length, "rows");
    }
    if (rejected.length > 0) ctx.log.warn(`Rejected ${rejected.length} of ${rows.length} rows`);
    return { imported: rows.length - rejected.length, rejected };
  },
});

function parseRows(text: string): Row[] {
  try {
    return parse<Row, Record<string, string>>(text, {
      bom: true,
      // Spreadsheets in much of Europe save with semicolons.
      delimiter: /[,;\t]/.exec(text)?.[0] ?? ",",
      columns: columnsOf,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
      relax_column_count_less: true,
      trim: true,
      on_record: (fields, { lines }) => ({ line: lines, fields }),
    });
  } catch (cause) {
    throw new FatalError(`The CSV cannot be read. ${cause instanceof Error ? cause.message : cause}`);
  }
}

function columnsOf(header: string[]): string[] {
  const names = header.map((name) => name.trim().toLowerCase());
  const missing = Object.keys(customer.shape).filter((name) => !names.includes(name));
  if (missing.length > 0) throw new Error(`Its first line must name the columns, and lacks ${missing.join(", ")}.`);
  return names;
}

async function store(rows: Row[]): Promise<Rejection[]> {
  const rejected: Rejection[] = [];
  for (const { line, fields } of rows) {
    const { data, error } = customer.safeParse(fields);
    if (data) await customers.put(data.email, data);
    else
      rejected.push({ line, reason: error.issues.map(({ path, message }) => `${path.join()}: ${message}`).join("; ") });
  }
  return rejected;
}
