import * as orchestrator from "@stepwell/orchestrator";

/** Stands in for the orchestrator's entry until that exports the engine. */
export const { actorKinds, createEngine } = { ...orchestrator } as unknown as {
  actorKinds: orchestrator.ActorKinds;
  createEngine(call: orchestrator.Caller): orchestrator.Engine;
};
