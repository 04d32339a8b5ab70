import * as z from "zod";
import { ERROR_TEXT_LENGTH } from "../values/error-summary.ts";
import { MAX_PACKED_LENGTH } from "../values/size.ts";
import { count, match, time } from "./fields.ts";
import { operationKinds } from "./operation-address.ts";
import { runError } from "./runs.ts";

/** A packed value. Its exact size in bytes is checked by whoever stores it. */
export const packed = z.string().max(MAX_PACKED_LENGTH);

/** `kind:address`. */
export const operationKey = z.string().max(8192);

/** `error` is the summary for people, and `value` the whole error for the body. Both are masked. */
export const failure = z.object({
  error: runError.extend({
    name: z.string().max(ERROR_TEXT_LENGTH.name),
    message: z.string().max(ERROR_TEXT_LENGTH.message),
    code: z.string().max(ERROR_TEXT_LENGTH.code).optional(),
    stack: z.string().max(ERROR_TEXT_LENGTH.stack).optional(),
    step: operationKey.optional(),
  }),
  value: packed.optional(),
  /** If masking changed `value`: a `SealedError`, encrypted with the workload's `errorKey`. */
  sealed: packed.optional(),
});
export type Failure = z.infer<typeof failure>;

/** An unmasked error, and the secrets in it. They are listed so that they stay masked after their variables change. */
export interface SealedError {
  value: string;
  secrets: string[];
}

/** The associated data that a `SealedError` is encrypted with. */
export const SEALED_ERROR = "error";

export const outcome = z.discriminatedUnion("status", [
  z.object({
    status: z.literal("ok"),
    value: packed,
    /** As a failure's, if an error in `value` was masked. */ sealed: packed.optional(),
  }),
  failure.extend({ status: z.literal("error") }),
  z.object({ status: z.literal("timeout") }),
  z.object({ status: z.literal("cancelled") }),
]);
export type Outcome = z.infer<typeof outcome>;

const entry = z.object({ seq: count, at: time });
const ofOperation = entry.extend({ key: operationKey });

const settleEntry = ofOperation.extend({
  type: z.literal("settle"),
  outcome,
  attempt: count.optional(),
  /** The step had its effect and has a compensation. With an error, its output could not be stored. */
  compensable: z.literal(true).optional(),
});

/** An entry of the journal, which is all that replay reads. `seq` rises, with gaps for logs, progress and chunks. */
export const journalEntry = z.discriminatedUnion("type", [
  // The input passed its schema and is stored as the schema changed it.
  entry.extend({ type: z.literal("input") }),
  ofOperation.extend({
    type: z.literal("start"),
    kind: z.enum(operationKinds),
    /** How long the body awaited ordinary promises first. Replay waits that much longer to report divergence. */
    lateMs: count.optional(),
    /** The step runs alone, in an execution of its own. */
    remote: z.literal(true).optional(),
    until: time.optional(),
    match: match.optional(),
    tokenId: z.string().optional(),
    childRunId: z.string().optional(),
    /** After a payload fails its schema, a wait reopens under a new key. This is the wait's original key. */
    continues: operationKey.optional(),
  }),
  // An attempt failed, and the next is due at `until`.
  ofOperation.extend({ type: z.literal("backoff"), attempt: count, error: runError, until: time }),
  // An attempt is due: the next one, or the same one again after its process died.
  ofOperation.extend({ type: z.literal("attempt"), attempt: count, remote: z.literal(true).optional() }),
  settleEntry,
  // The run is stopping: the body gets no more results, and its abort signals fire.
  entry.extend({ type: z.literal("stop") }),
  // Steps and children have ended, and compensation begins.
  entry.extend({ type: z.literal("undo") }),
]);
export type JournalEntry = z.infer<typeof journalEntry>;

/** An entry on its way to an execution. `settled` stands for a `settle` with the output that the execution reported. */
export const fedEntry = z.discriminatedUnion("type", [
  ...journalEntry.options,
  settleEntry.omit({ outcome: true }).extend({ type: z.literal("settled") }),
]);
export type FedEntry = z.infer<typeof fedEntry>;

export const journalPage = z.object({ entries: z.array(journalEntry), nextCursor: z.string().nullable() });
export type JournalPage = z.infer<typeof journalPage>;
