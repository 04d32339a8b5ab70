import type { RunRef } from "@stepwell/orchestrator";
import type { JobAction } from "@stepwell/sdk/api";
import { Refusal, type RunStatus } from "@stepwell/sdk/wire";
import type { Core } from "../core.ts";
import { ifNotFound } from "../http/errors.ts";

export interface Assignment {
  jobId: string;
  ref: RunRef;
  workflowId: string;
  version: string | undefined;
}

interface Action {
  /** The runs it applies to. */
  statuses: readonly RunStatus[];
  /** Cancelling a queue from its front would start the runs behind. */
  newestFirst: boolean;
  needsVersion: boolean;
  /** Safe to repeat after a crash. A `Refusal` says why the run was skipped. */
  perform(core: Core, assignment: Assignment): Promise<unknown>;
}

const ENDED = ["completed", "failed", "cancelled"] as const;
const GOING = ["queued", "running", "waiting"] as const;

function startAnother(how: "retrigger" | "resume"): Action["perform"] {
  return async ({ engine, catalog, admit }, { jobId, ref, workflowId, version }) => {
    const { target } = await catalog.resolve(ref.scope, workflowId, version);
    await admit(ref.scope, 1);
    await engine[how](ref, { ...target, requestKey: `job:${jobId}` });
  };
}

export const actions: Record<JobAction, Action> = {
  cancel: {
    statuses: GOING,
    newestFirst: true,
    needsVersion: false,
    perform: ({ engine }, { jobId, ref }) => engine.cancel(ref, { reason: `Cancelled by the bulk job ${jobId}.` }),
  },
  retrigger: { statuses: ENDED, newestFirst: false, needsVersion: true, perform: startAnother("retrigger") },
  resume: {
    statuses: ["failed", "cancelled"],
    newestFirst: false,
    needsVersion: true,
    perform: startAnother("resume"),
  },
  delete: {
    statuses: ENDED,
    newestFirst: false,
    needsVersion: false,
    perform: ({ engine }, { ref }) => engine.delete(ref).catch(ifNotFound),
  },
  migrate: {
    statuses: GOING,
    newestFirst: false,
    needsVersion: true,
    async perform({ engine, catalog }, { ref, workflowId, version }) {
      const { target } = await catalog.resolve(ref.scope, workflowId, version);
      const { compatible, reason = "Its journal does not replay on that version." } = await engine.migrate(ref, target);
      if (!compatible) throw new Refusal("conflict", reason);
    },
  },
};
