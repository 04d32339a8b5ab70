import { type View, type ViewMessage, viewLimits } from "@stepwell/sdk/api";
import type { Scope } from "@stepwell/sdk/wire";
import type { Socket, SocketListener } from "../options.ts";
import { nextTurn } from "../turns/turns.ts";
import { catalogViews, entryOf, rowView, type ViewSources } from "./materialize.ts";

const HEARTBEAT_MS = 5_000;
/** Changes this close together are sent in one message. */
const GATHER_MS = 100;
/** A reader that has not answered for this long is cut off. It loses nothing, as it compares the index next time. */
const STALL_MS = 60_000;

/** Pushes an environment's changes to one reader, with one message in flight at most. */
export class ViewPusher implements SocketListener {
  readonly #sources: ViewSources;
  readonly #scope: Scope;
  readonly #socket: Socket;
  readonly #ended = new AbortController();
  #position: number;
  #answered = true;
  #awaitingRuns = false;
  #catalogDueAt = 0;
  #catalog: string | undefined;
  #wake = (): void => {};

  constructor(sources: ViewSources, scope: Scope, after: number, socket: Socket) {
    this.#sources = sources;
    this.#scope = scope;
    this.#position = after;
    this.#socket = socket;
  }

  message(): void {
    this.#answered = true;
    this.#wake();
  }

  closed(): void {
    this.#ended.abort();
    this.#wake();
  }

  /** This process may have changed a deployment. Other processes' changes are noticed at the next heartbeat. */
  checkCatalog(): void {
    this.#catalogDueAt = 0;
    this.#wake();
  }

  /** Resolves once the socket is closed, by either side. */
  async run(): Promise<void> {
    try {
      while (!this.#ended.signal.aborted) {
        if (Date.now() >= this.#catalogDueAt) await this.#pushCatalog();
        await this.#pushRuns();
        await this.#until(() => false, GATHER_MS);
        this.#awaitRuns();
        await this.#until(() => !this.#awaitingRuns || this.#catalogDueAt === 0, HEARTBEAT_MS);
      }
    } finally {
      this.closed();
      this.#socket.close(1000);
    }
  }

  async #pushCatalog(): Promise<void> {
    this.#catalogDueAt = Date.now() + HEARTBEAT_MS;
    const entries = (await catalogViews(this.#sources, this.#scope)).map(entryOf);
    const known = this.#catalog;
    this.#catalog = entries.map(({ checksum }) => checksum).join();
    if (this.#catalog !== known) await this.#send({ type: "catalog", entries });
  }

  async #pushRuns(): Promise<void> {
    const latest = new Map<string, View | null>();
    for (let more = true; more; ) {
      const page = await this.#sources.index.changes(this.#scope, {}, this.#position);
      for (const { run, deleted } of page.changes) latest.set(run.id, deleted ? null : rowView(run));
      this.#position = page.position;
      more = page.more;
      if (latest.size > viewLimits.runs) {
        await this.#send({ type: "overflow" });
        return this.closed();
      }
      if (more) await nextTurn();
    }
    const changed = [...latest.values()].filter((view) => view !== null);
    await this.#send({ type: "runs", changed, deleted: [...latest.keys()].filter((id) => !latest.get(id)) });
  }

  /** One `awaitChange` call spans any number of heartbeats, because not every home can cancel the call. */
  #awaitRuns(): void {
    if (this.#awaitingRuns) return;
    this.#awaitingRuns = true;
    const done = (): void => {
      this.#awaitingRuns = false;
      this.#wake();
    };
    this.#sources.index.awaitChange(this.#scope, this.#position, this.#ended.signal).then(done, done);
  }

  async #send(message: ViewMessage): Promise<void> {
    if (this.#ended.signal.aborted) return;
    this.#answered = false;
    this.#socket.send(JSON.stringify(message));
    await this.#until(() => this.#answered, STALL_MS);
    if (!this.#answered) this.closed();
  }

  async #until(done: () => boolean, limitMs: number): Promise<void> {
    const deadline = Date.now() + limitMs;
    while (!done() && !this.#ended.signal.aborted && Date.now() < deadline) {
      let timer: ReturnType<typeof setTimeout> | undefined;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        timer = setTimeout(resolve, deadline - Date.now());
      });
      if (timer !== undefined) clearTimeout(timer);
    }
  }
}
