import { journalPage, readBody } from "@stepwell/sdk/wire";
import type { Launcher } from "@stepwell/step-runner/executor";
import { type JournalReader, RunnerService } from "@stepwell/step-runner/service";
import { getStub, respondOrUnavailable, upgradeToWebSocket } from "../cloudflare/workers-runtime.ts";
import { type ObjectClass, requireNamespace, requireVariable } from "./bindings.ts";
import { launcherOf } from "./launcher.ts";
import { RUNNER_ID_HEADER, RUNNER_IDS } from "./runner-ids.ts";

export interface FleetWorker {
  /** Export this class, and bind it as `STEPWELL_RUNNERS`. A Durable Object lets a step outlive its connection. */
  Runner: ObjectClass;
  fetch(request: Request, env: object): Promise<Response>;
}

/** Dispatch moves on to the next runner when one is half full. Nothing queues here. */
const CAPACITY = 100;

/**
 * Makes a Worker a fleet. Each key is a version that `stepwell build` printed, and its value is the module that was
 * built. The fleet's secret is the Worker's `STEPWELL_RUNNER_SECRET`.
 * @example
 * import * as workflows from "./workflows.ts";
 *
 * const fleet = createFleet({ "3f1c0a9b5d7e2c44": workflows });
 * export const { Runner } = fleet;
 * export default { fetch: fleet.fetch };
 */
export function createFleet(versions: Readonly<Record<string, object>>): FleetWorker {
  const launchers = new Map(Object.entries(versions).map(([version, workflows]) => [version, launcherOf(workflows)]));
  const warm = [...launchers.keys()];
  if (warm.length === 0 || !warm.every((version) => /^[0-9a-f]{16}$/.test(version))) {
    throw new TypeError(
      'Give createFleet each version with its module: createFleet({ "3f1c0a9b5d7e2c44": workflows }).',
    );
  }

  const launcher: Launcher = (open, report, askForCredit) => {
    const { version } = open.workload;
    const launch = launchers.get(version);
    if (launch) return launch(open, report, askForCredit);
    const reason = `The Worker holds ${warm.join(", ")}, and the run needs ${version}. Deploy it with that version.`;
    queueMicrotask(() => report({ type: "unavailable", reason }));
    return { feed() {}, abort() {}, close() {} };
  };

  class Runner {
    readonly #service: RunnerService;

    constructor(_state: unknown, env: object) {
      const version = warm.length === 1 ? warm[0] : undefined;
      const fixed = { capacity: CAPACITY, queued: 0, draining: false, wall: "none", warm, version };
      const status = (): typeof fixed & { executing: number } => ({ ...fixed, executing: this.#service.unfinished });
      this.#service = new RunnerService({ launcher, readJournal, status, secret: secretOf(env) });
    }

    fetch(request: Request): Promise<Response> {
      return respondOrUnavailable(() => {
        if (request.headers.get("upgrade") !== "websocket") return this.#service.fetch(request);
        const { pathname } = new URL(request.url);
        return upgradeToWebSocket(this.#service.upgrade(pathname, (name) => request.headers.get(name)));
      });
    }
  }

  return {
    Runner,
    fetch: (request, env) =>
      respondOrUnavailable(() => {
        secretOf(env);
        const id = RUNNER_IDS.find((known) => known === request.headers.get(RUNNER_ID_HEADER)) ?? "0";
        return getStub(requireNamespace(env, "STEPWELL_RUNNERS"), id).fetch(request);
      }),
  };
}

function secretOf(env: object): string {
  return requireVariable(env, "STEPWELL_RUNNER_SECRET", 16);
}

/** The URL comes in a signed request, from the platform. */
const readJournal: JournalReader = async (url, cursor) => {
  const page = new URL(url);
  if (cursor !== undefined) page.searchParams.set("cursor", cursor);
  const response = await fetch(page, { redirect: "manual" });
  const body = await readBody(response, "The page");
  if (response.status !== 200) throw new Error(`${page.origin} answered with status ${response.status}.`);
  return journalPage.parse(JSON.parse(new TextDecoder().decode(body)));
};
