import { type Answer, announcePresence, departureOf, type Notice, noticeChannel, type Question } from "./messages.ts";

interface Exchange {
  receive(answer: Answer): void;
  /** Its leader has gone. */
  lose(): void;
}

interface Leader {
  epoch: string;
  channel: BroadcastChannel;
  exchanges: Map<number, Exchange>;
}

/**
 * HTTP to whichever tab leads. When that tab goes, its requests fail as they would if a server had restarted, so the
 * client's retries and idempotency keys are all that a change of leader needs.
 */
export class Tunnel {
  readonly #notices: BroadcastChannel;
  readonly #presence = announcePresence();
  readonly #waiting = new Set<(leader: Leader) => void>();
  readonly #answers: Promise<BroadcastChannel>;
  #leader: Leader | undefined;
  #lastId = 0;

  constructor(name: string) {
    this.#notices = noticeChannel(name);
    this.#notices.onmessage = ({ data }: MessageEvent<Notice>): void => {
      if (data.type === "leader" && data.epoch !== this.#leader?.epoch) this.#follow(data.epoch);
    };
    this.#notices.postMessage({ type: "who" } satisfies Notice);
    this.#answers = this.#presence.then(({ id }) => {
      const answers = new BroadcastChannel(id);
      answers.onmessage = ({ data }: MessageEvent<Answer>): void => this.#leader?.exchanges.get(data.id)?.receive(data);
      return answers;
    });
  }

  /** `path` has the query, and is below the API's root. `patience` bounds only the wait for a leader. */
  async fetch(path: string, request: Request, signal: AbortSignal, patience = signal): Promise<Response> {
    const bytes = await request.arrayBuffer();
    const { name: caller } = await this.#answers;
    const { channel, exchanges } = await this.#findLeader(patience);
    signal.throwIfAborted();
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      let stream: ReadableStreamDefaultController<Uint8Array> | undefined;
      const finish = (): boolean => {
        signal.removeEventListener("abort", onAbort);
        return exchanges.delete(id);
      };
      const abandon = (): void => {
        if (finish()) channel.postMessage({ type: "abort", caller, id } satisfies Question);
      };
      const onAbort = (): void => {
        abandon();
        stream?.error(signal.reason);
        reject(signal.reason);
      };
      const lose = (): void => {
        finish();
        // An EventSource resumes a feed that ends, but takes one that fails for cancelled.
        stream?.close();
        reject(new TypeError("the leading tab has closed"));
      };
      const receive = (answer: Answer): void => {
        if (answer.type === "chunk") {
          stream?.enqueue(answer.bytes);
        } else if (answer.type === "end") {
          finish();
          stream?.close();
        } else if (answer.body === undefined) {
          const start = (controller: typeof stream): void => {
            stream = controller;
          };
          resolve(new Response(new ReadableStream({ start, cancel: abandon }), answer));
        } else {
          finish();
          resolve(new Response(answer.body, answer));
        }
      };
      signal.addEventListener("abort", onAbort);
      exchanges.set(id, { receive, lose });
      const { method, headers } = request;
      const body = bytes.byteLength > 0 ? bytes : null;
      channel.postMessage({
        type: "request",
        caller,
        id,
        method,
        path,
        headers: [...headers],
        body,
      } satisfies Question);
    });
  }

  async close(): Promise<void> {
    this.#notices.close();
    if (this.#leader) this.#lose(this.#leader);
    (await this.#answers).close();
    (await this.#presence).release();
  }

  #findLeader(signal: AbortSignal): Promise<Leader> {
    return new Promise((resolve, reject) => {
      if (this.#leader) return resolve(this.#leader);
      signal.throwIfAborted();
      this.#waiting.add(resolve);
      signal.addEventListener("abort", () => this.#waiting.delete(resolve) && reject(signal.reason));
    });
  }

  #follow(epoch: string): void {
    if (this.#leader) this.#lose(this.#leader);
    const leader: Leader = { epoch, channel: new BroadcastChannel(epoch), exchanges: new Map() };
    this.#leader = leader;
    // Its last answer may still be on its way when its lock is free.
    void departureOf(epoch).then(() => setTimeout(() => this.#lose(leader), 50));
    for (const resolve of this.#waiting) resolve(leader);
    this.#waiting.clear();
  }

  #lose(leader: Leader): void {
    if (this.#leader !== leader) return;
    this.#leader = undefined;
    for (const exchange of leader.exchanges.values()) exchange.lose();
    leader.channel.close();
  }
}
