import { derive, type OpenCommand } from "@stepwell/sdk/wire";

/** The fence remembers at least this many executions that are over, and at most twice as many. */
const GENERATION_SIZE = 10_000;

/** An execution's claim to be the latest for its subject: a run's body, or one of its steps. */
export interface Claim {
  subject: string;
  id: string;
  epoch: number;
}

/**
 * Keeps work that the run actor has given up from starting. An `open` on a connection that was cut can arrive after its
 * replacement on another, even after that has ended and its step is recorded.
 */
export class Fence {
  readonly #held = new Map<string, Claim>();
  /** The last epoch of each subject that nothing holds, and the ids that are barred. */
  #recent = new Map<string, number>();
  #older = new Map<string, number>();

  /** Unless the `open` `isLate`, it has the `claim`, if its task needs one, and `replaces` the execution of that id. */
  pass(open: OpenCommand): { isLate: boolean; claim?: Claim; replaces?: string } {
    const { id, epoch } = open;
    if (this.#recall(id) !== undefined) return { isLate: true };
    const subject = subjectOf(open);
    if (subject === undefined) return { isLate: false };
    const holder = this.#held.get(subject);
    if (epoch < (holder?.epoch ?? this.#recall(subject) ?? 0)) return { isLate: true };
    const claim = { subject, id, epoch };
    this.#held.set(subject, claim);
    return { isLate: false, claim, replaces: holder?.id };
  }

  release(claim: Claim): void {
    if (this.#held.get(claim.subject) !== claim) return;
    this.#held.delete(claim.subject);
    this.#remember(claim.subject, claim.epoch);
  }

  /** The run actor takes this execution for gone, so it must never start. */
  bar(id: string): void {
    this.#remember(id, 0);
  }

  #recall(key: string): number | undefined {
    return this.#recent.get(key) ?? this.#older.get(key);
  }

  #remember(key: string, epoch: number): void {
    if (this.#recent.size >= GENERATION_SIZE) [this.#older, this.#recent] = [this.#recent, new Map()];
    this.#recent.set(key, epoch);
  }
}

/**
 * What an execution's epoch is counted for. A query has no lease, and neither has a step with epoch 0. The seed, and
 * the id up to its epoch, tell a run from an earlier, deleted one of the same id.
 */
function subjectOf({ id, epoch, workload: { scope }, task }: OpenCommand): string | undefined {
  if (task.type !== "run" && (task.type !== "step" || epoch === 0)) return undefined;
  const series = id.slice(0, id.lastIndexOf(".") + 1);
  const run = `${scope.tenant}/${scope.environment}/${task.run.seed}/${series}/${task.run.id}`;
  // A step's key may be kilobytes long.
  return task.type === "step" ? derive(run, task.key) : run;
}
