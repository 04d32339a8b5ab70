import { Refusal, randomHex } from "@stepwell/sdk/wire";
import type { Actor, ActorContext } from "../actors/actor.ts";
import { serveCall } from "../actors/calls.ts";
import { ACTOR_FORMAT, DamagedRecord, Records } from "../actors/records.ts";
import { runAddress } from "../contracts/actor-addresses.ts";
import { type OutgoingCall, outgoingCall } from "../contracts/actor-calls.ts";
import type { Blockers } from "../contracts/flow.ts";
import type { Alias, RunApi, StartRequest } from "../contracts/run.ts";
import { runSeedOf } from "./dispatch/run-seed.ts";
import { initialState } from "./initial-state.ts";
import { LiveRun } from "./live-run.ts";
import { checkCompatibility, migrate } from "./migration.ts";
import { inheritedPage, resumeRequest } from "./resume.ts";
import { salvage } from "./salvage.ts";
import type { RunState } from "./state.ts";
import { RunStore } from "./store.ts";
import { feedPage } from "./views/feed.ts";
import { journalPage, logPage } from "./views/pages.ts";
import { runView } from "./views/run.ts";
import { oneStep, stepPage } from "./views/steps.ts";
import { checkSecret, completeToken, unknownToken } from "./wait-tokens.ts";

/** How long `delete` waits for the index to be updated before it answers. */
const DELETE_WAIT_MS = 5_000;

/** The actor of one run id. It holds a run, an alias of one, or nothing. */
export function runActor(context: ActorContext): Actor {
  const records = new Records(context.storage);
  const store = new RunStore(records);
  let live: LiveRun | undefined;
  let alias: string | undefined;
  /** Set if the stored run is damaged or has a newer format. */
  let unreadable: Refusal | undefined;
  try {
    const loaded = store.load();
    alias = loaded.alias;
    live = loaded.state && new LiveRun(context, records, store, loaded.state, false);
  } catch (error) {
    if (error instanceof DamagedRecord)
      unreadable = new Refusal("conflict", `${error.message} Delete the run, or restore a backup.`);
    else if (error instanceof Refusal) unreadable = error;
    else throw error;
  }

  function existing(): LiveRun | undefined {
    if (unreadable) throw unreadable;
    return live && !live.state.head.deleted ? live : undefined;
  }

  function found(): LiveRun {
    const run = existing();
    // The message is the same for every id, so that another tenant's run looks like a run that never existed.
    if (!run) throw new Refusal("not_found", "There is no such run in this environment. Check the id and the key.");
    return run;
  }

  function owner(): Alias | null {
    const sameAs = existing()?.state.origin.runId ?? alias;
    return sameAs === undefined ? null : { sameAs };
  }

  function create(request: StartRequest): LiveRun {
    if (live && !live.isGone)
      throw new Refusal("unavailable", "A run of this id is being deleted. Try again in a moment.");
    const random = randomHex(44);
    const secrets = {
      format: ACTOR_FORMAT,
      seed: random.slice(0, 32),
      tokenSecret: random.slice(32, 64),
      executionPrefix: random.slice(64),
    };
    live = new LiveRun(context, records, store, initialState(request, context.clock.now(), secrets), true);
    live.apply({ type: "created" });
    return live;
  }

  async function remove(run: LiveRun, calls?: OutgoingCall[]): Promise<null> {
    run.apply({ type: "delete", aliases: store.laterAliases(), calls });
    await run.longPolls.until(() => run.isGone, DELETE_WAIT_MS);
    return null;
  }

  /** Replaces the damaged run with a stand-in and deletes that, so that the deletion finishes even after a crash. */
  function removeDamaged(): Promise<null> {
    const { state, calls } = salvage(context.name, store.readDamaged(), context.clock.now());
    store.replace(state);
    unreadable = undefined;
    live = new LiveRun(context, records, store, state, false);
    return remove(live, calls);
  }

  function removeAlias(): null {
    alias = undefined;
    unreadable = undefined;
    records.deleteAll();
    return null;
  }

  const untilEnd = (run: LiveRun, waitMs: number | undefined): Promise<void> | undefined =>
    run.longPolls.until(() => run.state.head.ended !== undefined, waitMs);

  const api: RunApi = {
    async start({ waitMs, detail = "whole", ...request }) {
      if (alias !== undefined) return { sameAs: alias };
      const known = existing();
      if (known && request.fingerprint !== undefined && known.state.origin.fingerprint !== request.fingerprint) {
        throw new Refusal("conflict", "That id or idempotency key is taken. Use another.");
      }
      if (known && request.alias !== undefined && request.alias !== known.state.origin.alias) {
        store.addLaterAlias(request.alias);
      }
      const run = known ?? create(request);
      await untilEnd(run, waitMs);
      return { ...runView(run.state, detail), created: !known };
    },
    create(request) {
      if (alias === undefined && !existing()) create(request);
      return null;
    },
    claim({ runId }) {
      const known = owner();
      if (known) return known;
      if (live && !live.isGone)
        throw new Refusal("unavailable", "The run of this key is being deleted. Try again in a moment.");
      alias = runId;
      store.saveAlias(runId);
      return { sameAs: runId };
    },
    owner,
    dropAlias: ({ runId }) => (alias === runId || (unreadable && store.isAlias()) ? removeAlias() : null),

    async get({ waitMs, detail = "whole" }) {
      await untilEnd(found(), waitMs);
      return runView(found().state, detail);
    },
    steps: (request) => stepPage(found().state, store, request),
    step: ({ address }) => oneStep(found().state, store, address),
    logs: (request) => logPage(found().state, store, request),
    journal: (request) => journalPage(found().state, store, request),
    replaySeed() {
      const { state } = found();
      return {
        run: { ...runSeedOf(state, ""), tokens: { base: "http://localhost/t", secret: "" } },
        replayTo: state.head.ends.journal,
      };
    },
    async feed(request) {
      const { state, longPolls } = found();
      const { head } = state;
      const latest = (): number => (request.stream === undefined ? head.seq : head.ends.notes);
      await longPolls.until(() => head.ended !== undefined || latest() > request.after, request.waitMs);
      return feedPage(found().state, store, request);
    },

    send({ requestKey, ...message }) {
      const run = found();
      const key = requestKey && `${message.channel}:${requestKey}`;
      if (store.storedAnswer(key)) return null;
      run.apply({ type: "message", message });
      store.storeAnswer(key, true);
      return null;
    },
    checkToken({ tokenId, secret }) {
      checkSecret(existing(), tokenId, secret);
      return null;
    },
    completeToken(request) {
      const run = existing();
      if (!run && request.secret !== undefined) throw unknownToken();
      return completeToken(run ?? found(), request);
    },
    cancel({ reason }) {
      const run = found();
      run.apply({ type: "cancel", reason });
      return runView(run.state, "whole");
    },
    again() {
      const { origin } = found().state;
      const { input, context: runContext, labels, tags, concurrencyKey, priority, collected, createdAt } = origin;
      return { input, context: runContext, labels, tags, concurrencyKey, priority, collected, createdAt };
    },
    resume(request) {
      const run = found();
      const key = request.requestKey && `resume:${request.requestKey}`;
      const earlier = store.storedAnswer<StartRequest>(key);
      if (earlier) return earlier;
      const start = resumeRequest(run.state, store, request);
      const call = outgoingCall(runAddress(start.scope, start.runId), "create", start);
      run.apply({ type: "resumed", runId: start.runId, call });
      store.storeAnswer(key, start);
      return start;
    },
    bequeath: ({ plan, after }) => inheritedPage(found().state, store, plan, after),
    async delete({ force }) {
      if (unreadable?.code === "conflict") return store.isAlias() ? removeAlias() : removeDamaged();
      const run = found();
      const { head, origin } = run.state;
      if (!head.ended && !force)
        throw new Refusal("conflict", `The run "${origin.runId}" is ${head.status}. Cancel it before you delete it.`);
      return remove(run);
    },
    poke() {
      const run = existing();
      // The sweep pokes runs that the index shows as unfinished. If this run has ended, the index has lost an update.
      live?.apply({ type: run?.state.head.ended ? "reindex" : "alarm" });
      return run !== undefined;
    },
    check: ({ version }) => checkCompatibility(found(), version),
    migrate: (target) => migrate(found(), target),

    ended(ending) {
      found().apply({ type: "child-ended", ...ending });
      return null;
    },
    admit({ gate: coordinator, input }) {
      const run = existing();
      run?.apply({ type: "admitted", coordinator, input });
      return (
        run !== undefined &&
        (coordinator.kind === "slots" ? run.state.head.slot?.name === coordinator.name : !run.state.head.stop)
      );
    },
    turnAway(refusal) {
      existing()?.apply({ type: "turned-away", refusal });
      return null;
    },
    offer(offer) {
      existing()?.apply({ type: "offer", offer });
      return null;
    },
    blockers: () => blockersOf(found().state),
  };

  return {
    receive: (method, argument) =>
      serveCall(api, method, argument).catch((error: unknown) => {
        if (!(error instanceof DamagedRecord)) throw error;
        return { refusal: { code: "conflict", message: `${error.message} Delete the run, or restore a backup.` } };
      }),
    alarm(): void {
      // Throwing keeps the alarm, for a newer release that can read the run.
      if (unreadable?.code === "unavailable") throw unreadable;
      live?.alarm();
    },
    dispose: () => live?.dispose(),
  };
}

function blockersOf({ head, origin, operations }: RunState): Blockers {
  if (head.admission?.gate?.kind === "slots")
    return { gate: head.admission.gate.name, isChild: origin.notify?.to.kind === "run" };
  const open = [...operations.values()];
  const children = open.flatMap((operation) =>
    operation.kind === "child" && !operation.detach ? [operation.runId] : [],
  );
  const isAtRest =
    head.status === "waiting" && head.restedAt === head.ends.journal && origin.policy.timeoutMs === undefined;
  return isAtRest && children.length > 0 && children.length === open.length ? { children } : null;
}
