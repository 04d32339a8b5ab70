import type { JournalEntry } from "@stepwell/sdk/wire";
import { isolationOf } from "../decisions/code-faults.ts";
import { takePage } from "../journal-pages.ts";
import type { RunHandle } from "../run-handle.ts";
import type { Lease, OpenStep, RunState } from "../state.ts";
import type { Work } from "./execution-driver.ts";
import { protocolOf, runSeedOf } from "./run-seed.ts";

/**
 * After this many runners are lost with nothing recorded, every step runs remotely: one of them may be killing runners
 * before it is reported.
 */
const LOSSES_BEFORE_REMOTE_STEPS = 3;
/** A journal of up to about this size goes with `open`. A longer one is worth a round trip to keep it out of a queue. */
const SHORT_JOURNAL_BYTES = 64 * 1024;
/** About what an operation adds to the journal, apart from its value. */
const OPERATION_BYTES = 200;

/** The execution that carries the run on. It is sent the whole journal, as that grows. */
export function bodyWork(run: RunHandle, { epoch }: Lease): Work {
  const { state } = run;
  const { scope, version, executionPrefix } = state.origin;
  return {
    id: `${executionPrefix}.${epoch}`,
    placement: { scope, version },
    open({ workload, publicUrl }) {
      const { trouble, ends } = state.head;
      const sendOut = (trouble?.losses ?? 0) >= LOSSES_BEFORE_REMOTE_STEPS || undefined;
      return {
        protocol: protocolOf(state),
        epoch,
        workload: { ...workload, ...isolationOf(state), moves: trouble?.moves ?? 0 },
        task: { type: "run", run: runSeedOf(state, publicUrl), replayTo: ends.journal, sendOut },
      };
    },
    journalEnd: () => state.head.ends.journal,
    page: (after, through) => run.readOrFail(() => takePage(run.journal.after(after), through)),
    hasLongJournal: () => hasLongJournal(state),
    isStopping: () => state.head.stop !== undefined,
    update: (update) => run.tryApply({ type: "execution", epoch, update }),
  };
}

/** One attempt of a remote step. It is sent the journal up to the step's `start`, and then only a `stop`, to abort it. */
export function stepWork(run: RunHandle, step: OpenStep, lease: Lease): Work {
  const { state } = run;
  const { scope, version, executionPrefix } = state.origin;
  const { key, seq, attempt, timeoutMs, machine, isolate, group } = step;
  const { epoch } = lease;
  const isStopping = (): boolean => state.head.stop !== undefined && step.kind === "step";

  function* entries(after: number, through: number): Iterable<JournalEntry> {
    for (const entry of after < seq ? run.journal.after(after) : []) {
      if (entry.seq > seq) break;
      yield entry;
    }
    if (through > seq) yield { type: "stop", seq: through, at: run.context.clock.now() };
  }

  return {
    id: `${executionPrefix}.${epoch}`,
    placement: { scope, version, machine },
    open: ({ workload, publicUrl }) => ({
      protocol: protocolOf(state),
      epoch,
      workload: { ...workload, isolate, group, moves: 0 },
      task: { type: "step", run: runSeedOf(state, publicUrl), replayTo: seq, key, attempt, timeoutMs },
    }),
    // A runner of release 0.1.0 aborts only an attempt that is running, so one that begins later gets a second `stop`.
    journalEnd: () => (isStopping() ? seq + (lease.begun ? 2 : 1) : seq),
    page: (after, through) => run.readOrFail(() => takePage(entries(after, through), through)),
    hasLongJournal: () => hasLongJournal(state),
    isStopping,
    update: (update) => run.tryApply({ type: "step", key, epoch, update }),
  };
}

/** Judged from the head, to read nothing. Chunks count too, which at worst costs the round trip. */
function hasLongJournal({ origin, head }: RunState): boolean {
  const values = head.valueBytes - origin.input.length - (origin.context?.length ?? 0);
  return values + OPERATION_BYTES * head.counts.operations > SHORT_JOURNAL_BYTES;
}
