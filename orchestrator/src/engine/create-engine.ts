import { derive, Refusal, randomHex, type Scope, type TriggeredRun } from "@stepwell/sdk/wire";
import type { Caller } from "../actors/actor.ts";
import { callActor } from "../actors/calls.ts";
import { environmentAddress, runAddress } from "../contracts/actor-addresses.ts";
import type { ArgumentOf, ResultOf } from "../contracts/actor-calls.ts";
import type { Activation, Engine, ResumeRequest, RunRef, TriggerRequest, ViewOptions } from "../contracts/engine.ts";
import type { RunApi, StartRequest } from "../contracts/run.ts";

/** How many resumes a token's URL is followed through. */
const MAX_HOPS = 100;

/**
 * Implements `Engine` as calls to actors. A host may repeat a call, so a request without an idempotency key gets one
 * here.
 */
export function createEngine(call: Caller): Engine {
  function run<M extends keyof RunApi>(
    { scope, runId }: RunRef,
    method: M,
    argument: ArgumentOf<RunApi[M]>,
  ): Promise<ResultOf<RunApi[M]>> {
    return callActor(call, runAddress(scope, runId), method, argument);
  }

  async function start(request: StartRequest & ViewOptions): Promise<TriggeredRun> {
    const answer = await run(request, "start", request);
    return "sameAs" in answer ? start({ ...request, runId: answer.sameAs, alias: request.runId }) : answer;
  }

  /** An idempotency key names the run's actor, so the first request wins with no coordinator and no second write. */
  async function trigger(
    scope: Scope,
    { idempotencyKey, runId, source = { type: "api" }, ...rest }: TriggerRequest,
  ): Promise<TriggeredRun> {
    const keyed = keyedId(rest.workflowId, idempotencyKey);
    if (keyed === undefined || runId === undefined || runId === keyed) {
      return start({ ...rest, scope, source, runId: runId ?? keyed ?? `run_${randomHex()}` });
    }
    const { sameAs } = await run({ scope, runId: keyed }, "claim", { runId });
    return start({ ...rest, scope, source, runId: sameAs, alias: sameAs === keyed ? undefined : keyed });
  }

  async function resume(ref: RunRef, request: ResumeRequest): Promise<TriggeredRun> {
    const { scope } = ref;
    const known =
      request.runId === undefined ? undefined : await run({ scope, runId: request.runId }, "get", {}).catch(ifNotFound);
    if (known) return { ...known, created: false };

    const requestKey = request.requestKey ?? randomHex();
    const planned = await run(ref, "resume", { ...request, requestKey }).catch((error: unknown) => {
      if (request.fromStep === undefined || request.seedResults === undefined) throw error;
      return ifNotFound(error);
    });
    if (planned) return { ...(await start(planned)), created: true };

    const { workflowId, version, policy, input = "", tags, userId, fromStep, seedResults } = request;
    return start({
      ...{ scope, workflowId, version, policy, input, tags },
      runId: request.runId ?? `run_${derive("resume", ref.runId, requestKey)}`,
      source: { type: "resume", id: ref.runId, userId },
      seedResults: seedResults?.filter(([address]) => address !== fromStep),
    });
  }

  async function activate(scope: Scope, { revision, deployment }: Activation): Promise<void> {
    const workflows = (deployment?.manifest.workflows ?? []).map(({ id, policy, on, schedules }) => ({
      target: { workflowId: id, version: deployment?.version ?? "", policy },
      on,
      schedules,
    }));
    const triggers = workflows.flatMap(({ target, on }) =>
      on.map(({ event, match }) => ({ ...target, eventType: event, match })),
    );
    const schedules = workflows.flatMap(({ target, schedules }) => schedules.map((spec) => ({ ...target, spec })));
    await Promise.all([
      callActor(call, environmentAddress("events", scope), "activate", { revision, triggers }),
      callActor(call, environmentAddress("schedules", scope), "activate", { revision, schedules }),
    ]);
  }

  return {
    trigger,
    async find(scope, { workflowId, runId, idempotencyKey }) {
      for (const id of [keyedId(workflowId, idempotencyKey), runId]) {
        const owner = id === undefined ? null : await run({ scope, runId: id }, "owner", {});
        if (owner) return owner.sameAs;
      }
      return undefined;
    },
    get: (ref, options = {}) => run(ref, "get", options),
    steps: (ref, page) => run(ref, "steps", page),
    step: (ref, address) => run(ref, "step", { address }),
    logs: (ref, page) => run(ref, "logs", page),
    journal: (ref, page) => run(ref, "journal", page),
    replaySeed: (ref) => run(ref, "replaySeed", {}),
    feed: (ref, request) => run(ref, "feed", request),
    async send(ref, { requestKey = randomHex(), ...message }) {
      await run(ref, "send", { ...message, requestKey });
    },
    async checkToken(ref, token) {
      await run(ref, "checkToken", token);
    },
    async completeToken({ scope, runId }, { requestKey = randomHex(), ...token }) {
      let holder: string | undefined = runId;
      for (let hops = 0; holder !== undefined; hops++) {
        if (hops > MAX_HOPS)
          throw new Refusal("conflict", `The token's run was resumed over ${MAX_HOPS} times. Use the newest run.`);
        holder = (await run({ scope, runId: holder }, "completeToken", { ...token, requestKey }))?.sameAs;
      }
    },
    cancel: (ref, options = {}) => run(ref, "cancel", options),
    async retrigger(ref, { requestKey = randomHex(), ...target }) {
      const { createdAt, ...same } = await run(ref, "again", {});
      const runId = `run_${derive("retrigger", ref.runId, createdAt, requestKey)}`;
      return start({ ...same, ...target, scope: ref.scope, runId, source: { type: "retrigger", id: ref.runId } });
    },
    resume,
    async delete(ref, options = {}) {
      await run(ref, "delete", options);
    },
    poke: (ref) => run(ref, "poke", {}),
    check: (ref, version) => run(ref, "check", { version }),
    migrate: (ref, target) => run(ref, "migrate", target),
    describe: (scope, version) => callActor(call, environmentAddress("inspector", scope), "describe", { version }),

    activate,
    schedules: (scope) => callActor(call, environmentAddress("schedules", scope), "list", {}),
    pauseSchedule: (scope, id, paused) =>
      callActor(call, environmentAddress("schedules", scope), "pause", { id, paused }),
    async fireSchedule(scope, id, { requestKey = randomHex() } = {}) {
      const request = await callActor(call, environmentAddress("schedules", scope), "fire", { id, requestKey });
      return { ...(await start(request)), created: true };
    },
    publish: (scope, { id = `evt_${randomHex()}`, ...event }) =>
      callActor(call, environmentAddress("events", scope), "publish", { ...event, id }),
    events: (scope, page) => callActor(call, environmentAddress("events", scope), "list", page),
    async purge(scope) {
      await callActor(call, environmentAddress("events", scope), "purge", {});
      await callActor(call, environmentAddress("schedules", scope), "purge", {});
    },
    async announce(scope, position) {
      await callActor(call, environmentAddress("announcer", scope), "announce", { position });
    },
    async awaitAnnouncement(scope, options) {
      await callActor(call, environmentAddress("announcer", scope), "wait", options);
    },
  };
}

function keyedId(workflowId: string, idempotencyKey: string | undefined): string | undefined {
  return idempotencyKey === undefined ? undefined : `run_${derive("key", workflowId, idempotencyKey)}`;
}

function ifNotFound(error: unknown): undefined {
  if (error instanceof Refusal && error.code === "not_found") return undefined;
  throw error;
}
