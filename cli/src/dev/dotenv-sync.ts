import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { type Api, isRefusal, path } from "../connection/api.ts";
import { readPrivate, writePrivate } from "../connection/private-file.ts";
import { readDotenv } from "../input/dotenv.ts";

const loaded = z.object({ names: z.array(z.string()) });

/** Keeps an environment's variables in step with a `.env` file, and leaves alone those that were set by hand. */
export class DotenvSync {
  readonly #api: Api;
  readonly #file: string;
  /** The file that lists the names loaded so far, so that a name deleted while `dev` was down is removed too. */
  readonly #record: string;
  #last: string | undefined;

  constructor(api: Api, file: string, data: string) {
    this.#api = api;
    this.#file = file;
    this.#record = join(data, "dotenv.json");
  }

  /** Resolves to the number of variables in the file, if anything changed. */
  async sync(): Promise<number | undefined> {
    const variables = existsSync(this.#file) ? await readDotenv(this.#file) : {};
    if (JSON.stringify(variables) === this.#last) return undefined;
    const names = Object.keys(variables);
    const gone = (readPrivate(this.#record, loaded)?.names ?? []).filter((name) => !names.includes(name));
    for (const name of gone) {
      await this.#api.delete(path`/api/variables/${name}`).catch((error: unknown) => {
        if (!isRefusal(error, "not_found")) throw error;
      });
    }
    if (names.length > 0) await this.#api.post("/api/variables", { variables });
    this.#last = JSON.stringify(variables);
    if (names.length + gone.length === 0) return undefined;
    writePrivate(this.#record, { names });
    return names.length;
  }
}
