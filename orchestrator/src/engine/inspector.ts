import { BUNDLE_FORMAT, manifest, Refusal, type Task } from "@stepwell/sdk/wire";
import type { Actor, ActorContext } from "../actors/actor.ts";
import { serveCall } from "../actors/calls.ts";
import { scopeOf } from "../contracts/actor-addresses.ts";
import type { InspectorApi } from "../contracts/actor-calls.ts";
import { problemOf } from "../run/decisions/leases.ts";
import { parseAnswer, queryRunner } from "../run/dispatch/runner-query.ts";

const LOAD_TIMEOUT_MS = 60_000;
/** The pauses between tries, which give a runner time to start or restart. */
const RETRY_DELAYS_MS = [100, 300, 1_000, 2_000, 3_000];

/**
 * Reads a bundle's manifest on a runner. It stores nothing, and is an actor because in some homes only actors reach
 * runners.
 */
export function inspector(context: ActorContext): Actor {
  const api: InspectorApi = {
    async describe({ version }) {
      const task = (): Task => ({ type: "describe" });
      const query = { scope: scopeOf(context.name), version, task, timeoutMs: LOAD_TIMEOUT_MS };
      for (let tries = 0; ; tries++) {
        const outcome = await queryRunner(context, query).catch(problemOf);
        if (typeof outcome !== "string") {
          if (outcome.status === "error")
            throw new Refusal("invalid_bundle", `The bundle cannot be loaded. ${outcome.error.message}`);
          const described = outcome.status === "ok" && parseAnswer(manifest, outcome.value);
          if (described && described.format <= BUNDLE_FORMAT) return described;
          throw new Refusal(
            "invalid_bundle",
            "The bundle's manifest cannot be read. Build it with this release of the CLI.",
          );
        }
        const delayMs = RETRY_DELAYS_MS[tries];
        if (delayMs === undefined) throw new Refusal("unavailable", `No runner could load the bundle. ${outcome}`);
        await new Promise<void>((resolve) => context.clock.after(delayMs, resolve));
      }
    },
  };
  return { receive: (method, argument) => serveCall(api, method, argument), alarm(): void {} };
}
