import { FatalError, workflow } from "@stepwell/sdk";
import Papa from "papaparse";
import { z } from "zod";

const BATCHES = 12;

const contact = z.object({
  name: z.string("The name is missing.").trim().min(1, "The name is missing."),
  email: z.string("The email address is missing.").trim().pipe(z.email("The email address is not valid.")),
});
type Contact = z.infer<typeof contact>;

export const importContacts = workflow({
  id: "import-contacts",
  input: z.object({ csv: z.string() }),
  async run({ csv }, ctx) {
    const rows = await ctx.step("parse", () => parse(csv));
    ctx.log.info(`Read ${rows.length} rows.`);

    const batchSize = Math.ceil(rows.length / BATCHES);
    let imported = 0;
    for (let start = 0; start < rows.length; start += batchSize) {
      const batch = rows.slice(start, start + batchSize);
      imported += await ctx.step("save", () => {
        const contacts = batch.flatMap((row, index) => {
          const { data, error } = contact.safeParse(row);
          if (error) ctx.log.warn(`Row ${start + index + 1} was skipped. ${error.issues[0]?.message}`);
          return data ?? [];
        });
        return save(contacts);
      });
      ctx.progress(start + batch.length, rows.length);
    }
    return { imported, skipped: rows.length - imported };
  },
});

function parse(csv: string): unknown[] {
  const { data, meta } = Papa.parse(csv, {
    header: true,
    skipEmptyLines: "greedy",
    transformHeader: (header) => header.trim().toLowerCase(),
  });
  const missing = ["name", "email"].find((column) => !meta.fields?.includes(column));
  if (missing) throw new FatalError(`The file has no "${missing}" column. Its first line must name the columns.`);
  return data;
}

/** Stands in for a slow database. */
async function save(contacts: Contact[]): Promise<number> {
  await new Promise((resolve) => setTimeout(resolve, 200));
  return contacts.length;
}
