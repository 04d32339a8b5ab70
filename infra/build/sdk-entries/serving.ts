// `@stepwell/sdk/serving`, with the names that it was released with.
import type { Timers } from "@stepwell/sdk/wire";
import type { Launcher } from "@stepwell/step-runner/executor";
import { Executions, type JournalReader, RemoteStepRegistry } from "@stepwell/step-runner/service";

export {
  backgroundTimers,
  digestOf,
  EMPTY_SHA256,
  Heartbeat,
  type RunnerStatus,
  readBody,
  replySignature,
  runnerPaths,
  runnerStatus,
  SILENCE_MS,
  type Socket,
  type SocketListener,
  type Timers,
} from "@stepwell/sdk/wire";
export {
  Executions,
  isFinal,
  type JournalReader,
  RunnerService,
  type RunnerServiceOptions,
  refuse,
  type Session,
} from "@stepwell/step-runner/service";

/** The steps that a runner was sent by `POST /step`, on executions of their own. */
export class StepJobs extends RemoteStepRegistry {
  readonly #executions: Executions;

  constructor(launcher: Launcher, readJournal: JournalReader, timers?: Timers) {
    const executions = new Executions(launcher, timers);
    super(executions, readJournal, timers);
    this.#executions = executions;
  }

  /** How many steps are running, or have a result that nobody has collected. */
  get unfinished(): number {
    return this.#executions.unfinished;
  }

  override close(): void {
    super.close();
    this.#executions.close();
  }
}
