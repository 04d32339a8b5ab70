import { createHash } from "node:crypto";
import { type Client, createClient, type EventStreamOptions, type Query, StepwellError } from "@stepwell/sdk/client";
import { type Scope, signatureHeaders } from "@stepwell/sdk/wire";
import { InvalidArgumentError } from "commander";
import type { Cli } from "../command.ts";
import { CliError, UsageError } from "../errors.ts";
import { findTarget } from "./target.ts";

export interface Page {
  nextCursor: string | null;
}

/** A template tag for routes. It encodes each substitution as exactly one path segment. */
export function path(parts: TemplateStringsArray, ...segments: string[]): string {
  // URL parsing would drop an empty or dot segment, and the request would reach another route.
  const lost = segments.find((segment) => /^\.{0,2}$/.test(segment));
  if (lost !== undefined) throw new UsageError(`"${lost}" cannot be an id or a name.`);
  return String.raw(parts, ...segments.map(encodeURIComponent));
}

/** The HTTP API of one server. Values stay as the wire has them, which is what `--json` prints. */
export class Api {
  readonly url: string;
  readonly client: Client;
  readonly #signingSecret: string | undefined;

  constructor({ url, key, signingSecret }: { url: string; key?: string; signingSecret?: string }) {
    this.url = url;
    // Few attempts, because a person is waiting and can try again.
    this.client = createClient({ url, key: key ?? null, retry: { maxAttempts: 4 }, timeoutMs: 120_000 });
    this.#signingSecret = signingSecret;
  }

  get<T>(route: string, query?: Query): Promise<T> {
    return this.client.request("GET", route, { query });
  }

  post<T>(route: string, body: object = {}): Promise<T> {
    return this.client.request("POST", route, { body });
  }

  patch<T>(route: string, body: object): Promise<T> {
    return this.client.request("PATCH", route, { body });
  }

  delete<T>(route: string): Promise<T> {
    return this.client.request("DELETE", route);
  }

  /** A POST signed with the environment's secret. `route` includes its query. */
  async postSigned<T>(route: string, body: Uint8Array, contentType: string): Promise<T> {
    const secret = this.#signingSecret;
    if (secret === undefined) {
      const fix = "Set STEPWELL_SIGNING_SECRET, or save it with `stepwell login`.";
      throw new CliError("no_signing_secret", `This needs the environment's signing secret as well as a key. ${fix}`);
    }
    const request = { method: "POST", path: route, bodySha256: createHash("sha256").update(body).digest("hex") };
    // Each attempt needs a nonce of its own.
    const headers = (): Record<string, string> => ({
      "content-type": contentType,
      ...signatureHeaders(secret, request),
    });
    return this.client.request("POST", route, { body, headers });
  }

  /** Every page of a list. */
  async *pages<P extends Page>(route: string, query: Query = {}): AsyncGenerator<P, void> {
    let cursor: string | undefined;
    do {
      const page: P = await this.get(route, { limit: 1_000, ...query, cursor });
      yield page;
      cursor = page.nextCursor ?? undefined;
    } while (cursor !== undefined);
  }

  async all<P extends Page, Item>(route: string, itemsOf: (page: P) => Item[], query?: Query): Promise<Item[]> {
    const items: Item[] = [];
    for await (const page of this.pages<P>(route, query)) items.push(...itemsOf(page));
    return items;
  }

  async *feed<Frame>(route: string, options?: EventStreamOptions): AsyncGenerator<Frame, void> {
    for await (const { data } of this.client.events<Frame>(route, options)) yield data;
  }

  runLink(runId: string): string {
    return `${this.url}/console/#/runs/${encodeURIComponent(runId)}`;
  }
}

/** The API of the chosen server, with the environment's key. */
export function connect({ options }: Cli): Api {
  const target = findTarget(options);
  if (target.key === undefined) {
    throw new CliError(
      "unauthorized",
      `No key for ${target.url}. Pass --key, set STEPWELL_KEY, or run \`stepwell login\`.`,
    );
  }
  return new Api(target);
}

export function connectAsOperator({ options }: Cli): Api {
  const { url, operatorKey } = findTarget(options);
  if (operatorKey === undefined) {
    const fix = "Pass it as --key, set STEPWELL_OPERATOR_KEY, or run `stepwell login` with it.";
    throw new CliError("unauthorized", `This needs the operator key of ${url}. ${fix}`);
  }
  return new Api({ url, key: operatorKey });
}

export function isRefusal(error: unknown, code: string): error is StepwellError {
  return error instanceof StepwellError && error.code === code;
}

/** Parses `acme/staging`, as the operator names an environment. */
export function parseEnvironment(text: string): Scope {
  const [, tenant, environment] = /^([^/]+)\/([^/]+)$/.exec(text) ?? [];
  if (tenant === undefined || environment === undefined) {
    throw new InvalidArgumentError("Use TENANT/ENVIRONMENT, such as acme/production.");
  }
  return { tenant, environment };
}

export function environmentRoute({ tenant, environment }: Scope): string {
  return path`/api/tenants/${tenant}/environments/${environment}`;
}
