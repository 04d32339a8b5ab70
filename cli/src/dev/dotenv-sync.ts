import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { type Api, isRefusal, path } from "../connection/api.ts";
import { readPrivate, writePrivate } from "../connection/private-file.ts";
import { readDotenv } from "../input/dotenv.ts";

const loaded = z.object({ names: z.array(z.string()) });

/**
 * Keeps an environment's variables in step with a `.env` file, and leaves alone those that were set by hand. Each call
 * of the returned function resolves to the number of variables in the file, if anything changed.
 */
export function dotenvSync(api: Api, file: string, data: string): () => Promise<number | undefined> {
  // This file lists the names loaded so far, so that a name deleted while `dev` was down is removed too.
  const record = join(data, "dotenv.json");
  let last: string | undefined;
  return async () => {
    const variables = existsSync(file) ? await readDotenv(file) : {};
    if (JSON.stringify(variables) === last) return undefined;
    const names = Object.keys(variables);
    const gone = (readPrivate(record, loaded)?.names ?? []).filter((name) => !names.includes(name));
    for (const name of gone) {
      await api.delete(path`/api/variables/${name}`).catch((error: unknown) => {
        if (!isRefusal(error, "not_found")) throw error;
      });
    }
    if (names.length > 0) await api.post("/api/variables", { variables });
    last = JSON.stringify(variables);
    if (names.length + gone.length === 0) return undefined;
    writePrivate(record, { names });
    return names.length;
  };
}
