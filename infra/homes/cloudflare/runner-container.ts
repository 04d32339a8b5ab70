import { Container } from "@cloudflare/containers";
import type { DurableObjectState } from "@cloudflare/workers-types";
import { askStatus, fetchTransport } from "@stepwell/orchestrator/fleets";
import { hmacHex } from "@stepwell/sdk/wire";
import { type Env, readSettings, variablesOf } from "./env.ts";
import { log } from "./workers-runtime.ts";

const PORT = 8080;
const STATUS_TIMEOUT_MS = 10_000;

/** A runner that misses this many status checks in a row is hung, and would be billed for ever. */
const MAX_SILENT_CHECKS = 3;

/**
 * How long a request waits for a stopped runner to exit. An idle runner exits at once, but a runner with unacknowledged
 * results stays up, and must be reached for them.
 */
const EXIT_WAIT_MS = 5_000;
const EXIT_POLL_MS = 50;

/** The runner's settings that the operator may give as variables of the Worker. Nothing else enters a container. */
const FORWARDED_VARIABLES =
  /^STEPWELL_(RUNNER_(CAPACITY|PROCESSES)|TENANT_(MEMORY_MB|IDLE_MS)|BUNDLE_CACHE_MB|ABORT_GRACE_MS)$/;

/** Tenant code may be root in its container, so the secret there is good for that container and no other. */
export function containerSecret(masterSecret: string, objectId: string): string {
  return hmacHex(masterSecret, `container ${objectId}`);
}

/** One runner of one tenant. A request starts it, and it stops when the runner itself says that it has no work. */
export class RunnerContainer extends Container<Env> {
  override defaultPort = PORT;
  override pingEndpoint = "runner/health";
  readonly #secret: string;
  #silentChecks = 0;
  #requests = 0;
  #starts = 0;
  #exitExpectedBy = 0;

  constructor(state: DurableObjectState, env: Env) {
    super(state, env);
    const { STEPWELL_MASTER_SECRET: masterSecret, STEPWELL_PUBLIC_URL: publicUrl } = readSettings(env);
    const variables = variablesOf(env);
    this.#secret = containerSecret(masterSecret, state.id.toString());
    this.sleepAfter = Number(variables.STEPWELL_CONTAINER_IDLE_SECONDS) || 300;
    this.envVars = {
      ...Object.fromEntries(Object.entries(variables).filter(([name]) => FORWARDED_VARIABLES.test(name))),
      STEPWELL_RUNNER_SECRET: this.#secret,
      STEPWELL_BUNDLE_ORIGINS: publicUrl,
    };
  }

  isAwake(): boolean {
    return this.ctx.container?.running ?? false;
  }

  /**
   * Replaces the proxy of `Container`, which counts open requests as activity. That count misses a step whose
   * connection was cut, and can keep an aborted request, after which the container never sleeps.
   */
  override async fetch(request: Request): Promise<Response> {
    this.renewActivityTimeout();
    this.#requests++;
    try {
      // A runner that is exiting would refuse the work, and so start the tenant's next container.
      while (this.isAwake() && Date.now() < this.#exitExpectedBy) await pause(EXIT_POLL_MS);
      this.#exitExpectedBy = 0;
      if (!this.isAwake() || (await this.getState()).status !== "healthy") await this.#start();
      return await this.#forward(request);
    } catch (error) {
      // No instance, too many starts, or a crash. To the engine each is a runner that is down: the run waits.
      log("warn", "A container could not be reached", { container: this.ctx.id.name, reason: String(error) });
      return new Response(null, { status: 503 });
    }
  }

  /** `Container` calls this again after each further `sleepAfter`, for as long as the container runs. */
  override async onActivityExpired(): Promise<void> {
    if (this.#starts > 0) return;
    const transport = fetchTransport((url, init) => this.#forward(new Request(url, init)));
    const runner = { name: "own", secret: this.#secret, transport };
    const requestsBefore = this.#requests;
    const status = await askStatus(runner, STATUS_TIMEOUT_MS).catch(() => undefined);
    const isIdle = status && status.executing + status.queued === 0 && this.#requests === requestsBefore;
    this.#silentChecks = status ? 0 : this.#silentChecks + 1;
    if (this.#silentChecks >= MAX_SILENT_CHECKS) await this.destroy();
    // SIGTERM drains, so work that came over an open socket since the check still finishes. A second SIGTERM would cut
    // that work short.
    else if (isIdle && !status.draining) {
      this.#exitExpectedBy = Date.now() + EXIT_WAIT_MS;
      await this.stop();
    }
  }

  override onStart(): void {
    this.#silentChecks = 0;
  }

  override onError(error: unknown): void {
    log("warn", "A container failed", { container: this.ctx.id.name, reason: String(error) });
  }

  /** A slow start must not count as idleness or a hang, and `Container` does not count it as activity. */
  async #start(): Promise<void> {
    this.#starts++;
    try {
      await this.startAndWaitForPorts(PORT);
    } finally {
      this.#starts--;
      this.renewActivityTimeout();
    }
  }

  #forward(request: Request): Promise<Response> {
    const port: unknown = this.ctx.container?.getTcpPort(PORT);
    return (port as { fetch: typeof fetch }).fetch(request.url, request);
  }
}

function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
