import { type FedEntry, type OpenCommand, report } from "@stepwell/sdk/wire";
import * as z from "zod";

// The frames between the supervisor and its tenant processes. Both are of one release, so a frame may change freely.

/** What a tenant process is told before any tenant code runs. Until then it is a spare that belongs to nobody. */
export interface Assignment {
  type: "assign";
  bundlePath: string;
  variables: Array<[string, string]>;
  /** The Unix user to become, and a Node binary that this user can run. */
  user?: { id: number; execPath: string };
  /** Whether to keep the process from signalling others, which Node's permission model does not. */
  forbidSignals: boolean;
  /** How long an aborted step has to end. */
  graceMs: number;
}

/** Frames from the supervisor to a tenant process, as lines of JSON on file descriptor 3. */
export type SupervisorFrame =
  | Assignment
  | OpenCommand
  | { type: "feed"; id: string; entries: FedEntry[] }
  // The answer to `ask`.
  | { type: "credit"; id: string }
  | { type: "abort"; id: string }
  | { type: "close"; id: string }
  | { type: "ping" }
  // Give up this many executions, each when it is about to begin a step. It replaces the last such count.
  | { type: "shed"; count: number }
  // Start no more attempts, and answer `retiring`.
  | { type: "retire" }
  // Exit once the aborted steps have ended.
  | { type: "exit" };

/** Frames from a tenant process, on file descriptor 4. Tenant code can write any of them, so each is checked. */
export const tenantFrame = z.compile(
  z.discriminatedUnion("type", [
    z.object({ type: z.literal("report"), id: z.string(), report }),
    // The execution asks for credit, to report more.
    z.object({ type: z.literal("ask"), id: z.string() }),
    // The wall is up, so any later fault is the tenant's.
    z.object({ type: z.literal("ready") }),
    // The bundle has been imported.
    z.object({ type: z.literal("loaded") }),
    z.object({ type: z.literal("pong") }),
    // The event loop was blocked for this long, and the process's own timers have allowed for it.
    z.object({ type: z.literal("blocked"), ms: z.number().min(0) }),
    // The execution was closed, with none of its attempts running, in answer to `shed`.
    z.object({ type: z.literal("shed"), id: z.string() }),
    // No attempt that is reported after this frame runs.
    z.object({ type: z.literal("retiring") }),
    // An aborted step is still running after the grace period.
    z.object({ type: z.literal("abort-ignored") }),
    // The process is about to exit, because of an uncaught exception.
    z.object({ type: z.literal("uncaught"), reason: z.string() }),
    // The process is exiting in the async context of this attempt. It guides the search for the cause, and proves nothing.
    z.object({ type: z.literal("exiting"), id: z.string(), key: z.string() }),
  ]),
);
export type TenantFrame = z.infer<typeof tenantFrame>;
