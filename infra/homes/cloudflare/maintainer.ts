import type { DurableObjectState, DurableObjectStorage } from "@cloudflare/workers-types";
import type { ControlPlane } from "@stepwell/control-plane";
import { createWorkerControlPlane } from "./control-plane.ts";
import type { Env } from "./env.ts";
import { getStub, type Stub } from "./workers-runtime.ts";

const MAINTAIN_EVERY_MS = 5_000;
const WAKE_PATH = "/wake";

/**
 * The one object that does retention, sweeps and bulk jobs. A Worker's work is cut off 30 s after its answer, and a
 * cron fires once a minute at most, so the cron only makes sure that this object's alarm is set.
 */
export class Maintainer {
  readonly #storage: DurableObjectStorage;
  readonly #controlPlane: ControlPlane;

  constructor(state: DurableObjectState, env: Env) {
    this.#storage = state.storage;
    this.#controlPlane = createWorkerControlPlane(env);
  }

  async fetch(request: Request): Promise<Response> {
    if ((await this.#storage.getAlarm()) === null) await this.#storage.setAlarm(Date.now());
    return new URL(request.url).pathname === WAKE_PATH ? new Response(null) : this.#controlPlane.fetch(request);
  }

  async alarm(): Promise<void> {
    // Counted from the start of the round, so that a backlog is worked on with no pause.
    const next = Date.now() + MAINTAIN_EVERY_MS;
    await this.#controlPlane.maintain();
    await this.#storage.setAlarm(next);
  }
}

export function maintainerOf(env: Env): Stub {
  return getStub(env.MAINTAINER, "maintainer");
}

export async function wakeMaintainer(env: Env): Promise<void> {
  await maintainerOf(env).fetch(`http://maintainer${WAKE_PATH}`);
}
