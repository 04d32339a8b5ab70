import { existsSync, readFileSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { hasEnded, type Run, sha256Hex, signatureHeaders } from "@stepwell/sdk/wire";
import { Api, type ApiAnswer } from "./api.ts";
import { type CliOptions, type CliResult, cli, temporaryFolder } from "./cli.ts";
import { until } from "./until.ts";

const bundles = new Map<string, Promise<Buffer>>();

/** The `bundle.mjs` that `stepwell build` makes of a workflow file. Test files share what they have built. */
export function buildBundle(file: string | URL): Promise<Buffer> {
  const path = file instanceof URL ? fileURLToPath(file) : file;
  const key = sha256Hex(`${path}\n${readFileSync(path)}`);
  if (!bundles.has(key)) bundles.set(key, build(path, join(process.env.TEST_CACHE ?? temporaryFolder(), key)));
  return bundles.get(key)!;
}

async function build(path: string, cached: string): Promise<Buffer> {
  if (!existsSync(cached)) {
    const out = temporaryFolder();
    const { code, stdout, stderr } = await cli(["build", "--file", path, "--out", out], { cwd: dirname(path) });
    if (code !== 0) throw new Error(`${path} did not build:\n${stdout}${stderr}`);
    // A rename is atomic, so no other test process reads half a bundle.
    renameSync(join(out, "bundle.mjs"), cached);
  }
  return readFileSync(cached);
}

/** One environment of a tenant, with its admin key. */
export class TestTenant extends Api {
  declare readonly key: string;
  readonly tenant: string;
  readonly environment: string;
  readonly signingSecret: string;

  constructor(url: string, credentials: { tenant: string; environment: string; key: string; signingSecret: string }) {
    super(url, credentials.key);
    this.tenant = credentials.tenant;
    this.environment = credentials.environment;
    this.signingSecret = credentials.signingSecret;
  }

  /** The variables that point the CLI, or a client, at this environment. */
  get env(): Record<string, string> {
    return { STEPWELL_URL: this.url, STEPWELL_KEY: this.key, STEPWELL_SIGNING_SECRET: this.signingSecret };
  }

  cli(args: string[], options: CliOptions = {}): Promise<CliResult> {
    return cli(args, { ...options, env: { ...this.env, ...options.env } });
  }

  /** Signs and uploads a bundle. */
  upload(bundle: Uint8Array, query = ""): Promise<ApiAnswer> {
    const path = `/api/deployments${query}`;
    const headers = signatureHeaders(this.signingSecret, { method: "POST", path, bodySha256: sha256Hex(bundle) });
    return this.request("POST", path, { body: bundle, headers });
  }

  async deploy(file: string | URL, { promote = true } = {}): Promise<{ version: string; workflows: string[] }> {
    const { status, body } = await this.upload(await buildBundle(file), promote ? "" : "?promote=false");
    if (status !== 200) throw new Error(`${file} was not deployed (${status}): ${JSON.stringify(body)}`);
    return body;
  }

  trigger(workflowId: string, input?: unknown, options: object = {}): Promise<Run> {
    return this.post("/api/runs", { workflowId, input, ...options });
  }

  /** Triggers a run, and gives it once it has ended in any way. */
  async run(workflowId: string, input?: unknown, options: object = {}): Promise<Run> {
    const run = await this.post("/api/runs?wait=10s", { workflowId, input, ...options });
    return hasEnded(run.status) ? run : this.ended(run.id);
  }

  ended(runId: string, timeoutMs?: number): Promise<Run> {
    return this.#poll(runId, "?wait=5s", (run) => hasEnded(run.status), timeoutMs);
  }

  /** Gives the run once it has this status, or passes this check. */
  reaches(runId: string, wanted: Run["status"] | ((run: Run) => unknown), timeoutMs?: number): Promise<Run> {
    return this.#poll(runId, "", typeof wanted === "string" ? (run) => run.status === wanted : wanted, timeoutMs);
  }

  /** Polls the run until `check` passes, also through a restart of the server. */
  async #poll(runId: string, query: string, check: (run: Run) => unknown, timeoutMs?: number): Promise<Run> {
    let last: ApiAnswer | undefined;
    const ask = async () => {
      last = await this.request("GET", `/api/runs/${encodeURIComponent(runId)}${query}`).catch(() => undefined);
      if (!last || last.status === 503) return undefined;
      if (last.status !== 200 || (hasEnded(last.body.status) && !check(last.body)))
        throw new Error("The run is gone, or has ended in another state.");
      return check(last.body) ? last.body : undefined;
    };
    return until(ask, timeoutMs).catch(() => {
      throw new Error(`The run ${runId} did not get there. Last seen: ${JSON.stringify(last?.body)?.slice(0, 2000)}`);
    });
  }
}
