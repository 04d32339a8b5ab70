import {
  type Broadcast,
  broadcastChannel,
  type CallerMessage,
  holdLivenessLock,
  type LeaderMessage,
  whenLockReleased,
} from "./messages.ts";

interface PendingRequest {
  receive(reply: LeaderMessage): void;
  onLeaderLost(): void;
}

interface Leader {
  epoch: string;
  channel: BroadcastChannel;
  pending: Map<number, PendingRequest>;
}

/**
 * Sends HTTP requests to the leading tab. When that tab closes, its requests fail as they would if a server had
 * restarted, so the client's retries and idempotency keys are all that a change of leader needs.
 */
export class Tunnel {
  readonly #broadcasts: BroadcastChannel;
  readonly #liveness = holdLivenessLock();
  readonly #waiting = new Set<(leader: Leader) => void>();
  readonly #replies: Promise<BroadcastChannel>;
  #leader: Leader | undefined;
  #lastId = 0;

  constructor(name: string) {
    this.#broadcasts = broadcastChannel(name);
    this.#broadcasts.onmessage = ({ data }: MessageEvent<Broadcast>): void => {
      if (data.type === "leader" && data.epoch !== this.#leader?.epoch) this.#follow(data.epoch);
    };
    this.#broadcasts.postMessage({ type: "who" } satisfies Broadcast);
    this.#replies = this.#liveness.then(({ id }) => {
      const replies = new BroadcastChannel(id);
      replies.onmessage = ({ data }: MessageEvent<LeaderMessage>): void =>
        this.#leader?.pending.get(data.id)?.receive(data);
      return replies;
    });
  }

  /** `path` has the query, and is below the API's root. `leaderSignal` bounds only the wait for a leader. */
  async fetch(path: string, request: Request, signal: AbortSignal, leaderSignal = signal): Promise<Response> {
    const bytes = await request.arrayBuffer();
    const { name: caller } = await this.#replies;
    const { channel, pending } = await this.#findLeader(leaderSignal);
    signal.throwIfAborted();
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      let stream: ReadableStreamDefaultController<Uint8Array> | undefined;
      let pulled = false;
      const finish = (): boolean => {
        signal.removeEventListener("abort", onAbort);
        return pending.delete(id);
      };
      const abandon = (): void => {
        if (finish()) channel.postMessage({ type: "abort", caller, id } satisfies CallerMessage);
      };
      const onAbort = (): void => {
        abandon();
        stream?.error(signal.reason);
        reject(signal.reason);
      };
      const onLeaderLost = (): void => {
        finish();
        // Close a feed normally: an EventSource resumes a feed that ends, but gives up on a feed that fails.
        const error = new TypeError("the leading tab has closed");
        if (pulled) stream?.error(error);
        else stream?.close();
        reject(error);
      };
      const receive = (reply: LeaderMessage): void => {
        if (reply.type === "chunk") {
          stream?.enqueue(reply.bytes);
        } else if (reply.type === "end") {
          finish();
          stream?.close();
        } else if (reply.type === "broken") {
          finish();
          stream?.error(new TypeError("the answer broke off"));
        } else if (reply.body === undefined) {
          pulled = reply.pulled ?? false;
          const pull = (): void => {
            if (pulled) channel.postMessage({ type: "pull", caller, id } satisfies CallerMessage);
          };
          const start = (controller: typeof stream): void => {
            stream = controller;
          };
          resolve(new Response(new ReadableStream({ start, pull, cancel: abandon }), reply));
        } else {
          finish();
          resolve(new Response(reply.body, reply));
        }
      };
      signal.addEventListener("abort", onAbort);
      pending.set(id, { receive, onLeaderLost });
      const head = { method: request.method, path, headers: [...request.headers] };
      const body = bytes.byteLength > 0 ? bytes : null;
      channel.postMessage({ type: "request", caller, id, ...head, body, canPull: true } satisfies CallerMessage);
    });
  }

  async close(): Promise<void> {
    this.#broadcasts.close();
    if (this.#leader) this.#dropLeader(this.#leader);
    (await this.#replies).close();
    (await this.#liveness).release();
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
    if (this.#leader) this.#dropLeader(this.#leader);
    const leader: Leader = { epoch, channel: new BroadcastChannel(epoch), pending: new Map() };
    this.#leader = leader;
    // The leader's last reply may still be in transit when its lock is released.
    void whenLockReleased(epoch).then(() => setTimeout(() => this.#dropLeader(leader), 50));
    for (const resolve of this.#waiting) resolve(leader);
    this.#waiting.clear();
  }

  #dropLeader(leader: Leader): void {
    if (this.#leader !== leader) return;
    this.#leader = undefined;
    for (const request of leader.pending.values()) request.onLeaderLost();
    leader.channel.close();
  }
}
