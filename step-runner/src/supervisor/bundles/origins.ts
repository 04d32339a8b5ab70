import { journalPage, readBody } from "@stepwell/sdk/wire";
import type { JournalReader } from "../../service/index.ts";

const FETCH_TIMEOUT_MS = 120_000;
const MAX_REDIRECTS = 3;

/** The only places that the supervisor fetches from. Errors are shown to tenants, so they hold no signed URL. */
export class AllowedOrigins {
  readonly #origins: ReadonlySet<string>;

  constructor(origins: readonly string[]) {
    this.#origins = new Set(origins);
  }

  /** Throws unless `url` is on one of the origins. */
  check(url: string, base?: URL): URL {
    const parsed = URL.canParse(url, base?.href) ? new URL(url, base) : undefined;
    // A `blob:` URL has the origin of the URL inside it.
    if (!parsed || !/^https?:$/.test(parsed.protocol)) throw new Error("Its address is not an HTTP URL.");
    if (!this.#origins.has(parsed.origin)) {
      throw new Error(`The origin ${parsed.origin} is not in the runner's STEPWELL_BUNDLE_ORIGINS.`);
    }
    return parsed;
  }

  /** Follows a redirect only to an allowed origin, and reads no more than `maxBytes`. */
  async download(url: string, maxBytes?: number): Promise<Uint8Array<ArrayBuffer>> {
    const abort = new AbortController();
    const timer = setTimeout(() => abort.abort(), FETCH_TIMEOUT_MS);
    try {
      let target = this.check(url);
      for (let redirects = 0; ; redirects++) {
        const response = await fetch(target, { redirect: "manual", signal: abort.signal }).catch(() => {
          throw new Error(`The connection to ${target.origin} failed.`);
        });
        if (response.status === 200) return await readBody(response, "The download", maxBytes);
        const location = response.headers.get("location");
        if (location === null || redirects === MAX_REDIRECTS) {
          throw new Error(`${target.origin} answered with status ${response.status}.`);
        }
        target = this.check(location, target);
      }
    } finally {
      clearTimeout(timer);
      abort.abort();
    }
  }

  readonly readJournal: JournalReader = async (url, cursor) => {
    const page = this.check(url);
    if (cursor !== undefined) page.searchParams.set("cursor", cursor);
    const text = new TextDecoder().decode(await this.download(page.href));
    try {
      return journalPage.parse(JSON.parse(text));
    } catch {
      throw new Error("The answer is not a page of a journal.");
    }
  };
}
