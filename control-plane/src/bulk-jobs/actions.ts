import type { RunRef } from "@stepwell/orchestrator";
import type { JobAction } from "@stepwell/sdk/api";
import { Refusal, type RunStatus } from "@stepwell/sdk/wire";
import { ifNotFound } from "../http/errors.ts";
import type { RunDependencies } from "../runs/dependencies.ts";

export interface JobItem {
  jobId: string;
  ref: RunRef;
  workflowId: string;
  version: string | undefined;
}

interface Action {
  /** The statuses of the runs that the action applies to. */
  statuses: readonly RunStatus[];
  /** Set for `cancel`: cancelling a queue from its front would start the runs behind. */
  newestFirst: boolean;
  needsVersion: boolean;
  /** Safe to repeat after a crash. A `Refusal` says why the run was skipped. */
  perform(deps: RunDependencies, item: JobItem): Promise<unknown>;
}

const ENDED = ["completed", "failed", "cancelled"] as const;
const UNFINISHED = ["queued", "running", "waiting"] as const;

function startNewRun(how: "retrigger" | "resume"): Action["perform"] {
  return async ({ engine, catalog, chargeQuota }, { jobId, ref, workflowId, version }) => {
    const { target } = await catalog.resolve(ref.scope, workflowId, version);
    await chargeQuota(ref.scope, 1);
    await engine[how](ref, { ...target, requestKey: `job:${jobId}` });
  };
}

export const actions: Record<JobAction, Action> = {
  cancel: {
    statuses: UNFINISHED,
    newestFirst: true,
    needsVersion: false,
    perform: ({ engine }, { jobId, ref }) => engine.cancel(ref, { reason: `Cancelled by the bulk job ${jobId}.` }),
  },
  retrigger: { statuses: ENDED, newestFirst: false, needsVersion: true, perform: startNewRun("retrigger") },
  resume: {
    statuses: ["failed", "cancelled"],
    newestFirst: false,
    needsVersion: true,
    perform: startNewRun("resume"),
  },
  delete: {
    statuses: ENDED,
    newestFirst: false,
    needsVersion: false,
    perform: ({ engine }, { ref }) => engine.delete(ref).catch(ifNotFound),
  },
  migrate: {
    statuses: UNFINISHED,
    newestFirst: false,
    needsVersion: true,
    async perform({ engine, catalog }, { ref, workflowId, version }) {
      const { target } = await catalog.resolve(ref.scope, workflowId, version);
      const { compatible, reason = "Its journal does not replay on that version." } = await engine.migrate(ref, target);
      if (!compatible) throw new Refusal("conflict", reason);
    },
  },
};
