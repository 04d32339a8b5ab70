import { Worker } from "node:worker_threads";
import type { SqlDriver, SqlRows, SqlStatement } from "@stepwell/control-plane";
import type { Query, QueryAnswer } from "./messages.ts";

/** Left to itself the thread's young generation would grow to tens of megabytes under load. */
const YOUNG_GENERATION_MB = 3;

interface Thread {
  worker: Worker;
  /** The queries that await an answer, oldest first. */
  waiting: Array<{ resolve(results: SqlRows[]): void; reject(error: unknown): void }>;
}

/**
 * The control plane's database, in a thread of its own, so that no index write, sync or long query holds up the thread
 * that drives runs. If that thread dies, its queries fail and the next starts another.
 */
export class ThreadedDatabase implements SqlDriver {
  readonly #entry: string;
  readonly #path: string;
  #thread: Thread | undefined;
  #isClosed = false;

  /** `entry` is the built `thread-main.ts`. */
  constructor(entry: string, path: string) {
    this.#entry = entry;
    this.#path = path;
    this.#thread = this.#start();
  }

  async execute(statement: SqlStatement): Promise<SqlRows> {
    const [rows = []] = await this.#ask(statement);
    return rows;
  }

  batch(statements: SqlStatement[]): Promise<SqlRows[]> {
    return this.#ask(statements);
  }

  /** Resolves once the queries so far have been answered and the file is closed. */
  async close(): Promise<void> {
    this.#isClosed = true;
    const worker = this.#thread?.worker;
    worker?.postMessage(null satisfies Query);
    if (worker) await new Promise((resolve) => worker.once("exit", resolve));
  }

  #ask(query: NonNullable<Query>): Promise<SqlRows[]> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) throw new Error("The database is closed.");
      this.#thread ??= this.#start();
      this.#thread.worker.postMessage(query);
      this.#thread.waiting.push({ resolve, reject });
    });
  }

  #start(): Thread {
    const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB };
    const worker = new Worker(this.#entry, { workerData: this.#path, resourceLimits });
    const thread: Thread = { worker, waiting: [] };
    let failure: unknown = new Error("The database's thread has stopped.");
    worker.on("message", (answer: QueryAnswer) => {
      const query = thread.waiting.shift();
      if ("results" in answer) query?.resolve(answer.results);
      else query?.reject(Object.assign(new Error(answer.error.message), answer.error));
    });
    worker.on("error", (error) => {
      failure = error;
    });
    worker.on("exit", () => {
      this.#thread = undefined;
      for (const { reject } of thread.waiting) reject(failure);
    });
    return thread;
  }
}
