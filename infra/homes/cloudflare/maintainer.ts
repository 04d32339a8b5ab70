import type { DurableObjectState, DurableObjectStorage } from "@cloudflare/workers-types";
import type { ControlPlane } from "@stepwell/control-plane";
import type { Env } from "./env.ts";
import { objectNamed, type Stub } from "./objects.ts";
import { createPlane } from "./plane.ts";

const EVERY_MS = 5_000;
const WAKE_PATH = "/wake";

/**
 * The one object that does retention, sweeps and bulk jobs. A Worker's work is cut off 30 s after its answer, and a
 * cron fires once a minute at most, so the cron only makes sure that this object's alarm is set.
 */
export class Maintainer {
  readonly #storage: DurableObjectStorage;
  readonly #plane: ControlPlane;

  constructor(state: DurableObjectState, env: Env) {
    this.#storage = state.storage;
    this.#plane = createPlane(env);
  }

  async fetch(request: Request): Promise<Response> {
    if ((await this.#storage.getAlarm()) === null) await this.#storage.setAlarm(Date.now());
    return new URL(request.url).pathname === WAKE_PATH ? new Response(null) : this.#plane.fetch(request);
  }

  async alarm(): Promise<void> {
    // Counted from the start of the round, so that a backlog is worked on with no pause.
    const next = Date.now() + EVERY_MS;
    await this.#plane.maintain();
    await this.#storage.setAlarm(next);
  }
}

export function maintainerOf(env: Env): Stub {
  return objectNamed(env.MAINTAINER, "maintainer");
}

export async function wakeMaintainer(env: Env): Promise<void> {
  await maintainerOf(env).fetch(`http://maintainer${WAKE_PATH}`);
}
