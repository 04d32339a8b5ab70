import { deepStrictEqual } from "node:assert";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { inFlight, median, medianMs, monotonicMs } from "./measure.ts";

/** A number that was passed along, and when a step had it. */
export interface Stamp {
  n: number;
  atMs: number;
}

/** An engine with the workflows of `interactions.fixture.ts`. A run announces the address at which it can be reached. */
export interface Interactive {
  run(name: "signalled" | "streaming" | "large", input: object): Promise<any>;
  signal(address: string, n: number): Promise<unknown>;
  follow(address: string): Promise<AsyncIterable<Stamp>>;
}

/** Long enough for an engine to finish with the last signal, so that each one finds it at rest. */
const GAP_MS = 15;
/** The same for a chunk, after which Restate's reader must subscribe again. */
const CHUNK_GAP_MS = 60;
/** Longer than an idle execution stays open, so Stepwell must replay the run. Restate keeps it open for a minute. */
const LONG_WAIT_MS = 1_500;

/** What a user feels, each as a median. `scale` multiplies how often it is repeated. */
export const interactions = {
  signal: {
    title: "Signal to next step (ms)",
    async measure(engine: Interactive, scale: number) {
      const delays = await inFlight(Math.ceil(30 * scale), 1, async (n) => {
        const run = await startWaiting(engine);
        await sleep(GAP_MS);
        return signalDelayMs(engine, run, n);
      });
      return median(delays);
    },
  },
  lateSignal: {
    title: "Signal to next step, after a wait of 1.5 s (ms)",
    async measure(engine: Interactive, scale: number) {
      const runs = await inFlight(Math.ceil(20 * scale), 1, () => startWaiting(engine));
      await sleep(LONG_WAIT_MS);
      const delays = await inFlight(runs.length, 1, async (n) => {
        await sleep(GAP_MS);
        return signalDelayMs(engine, runs[n]!, n);
      });
      return median(delays);
    },
  },
  chunk: { title: "Stream chunk to its reader (ms)", measure: chunkDelayMs },
  output100Kb: {
    title: "3 steps with 100 KB outputs, p50 (ms)",
    measure: (engine: Interactive, scale: number) => largeRunMs(engine, 100_000, Math.ceil(30 * scale)),
  },
  output1Mb: {
    title: "3 steps with 1 MB outputs, p50 (ms)",
    measure: (engine: Interactive, scale: number) => largeRunMs(engine, 1_000_000, Math.ceil(10 * scale)),
  },
};

/** Starts a run, and holds the step that announces it until `proceed` is called. */
async function startAnnounced(engine: Interactive, name: "signalled" | "streaming", input: object = {}) {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const output = engine.run(name, { ...input, url: `http://127.0.0.1:${(listener.address() as AddressInfo).port}` });
  const unannounced = output.then(() =>
    Promise.reject(new Error(`A run of ${name} ended before it announced itself.`)),
  );
  const announcement = await Promise.race([once(listener, "request"), unannounced]);
  const [request, response] = announcement as [IncomingMessage, ServerResponse];
  const proceed = () => response.setHeader("connection", "close").end(() => listener.close());
  return { address: request.url!.slice(1), output, proceed };
}

type StartedRun = Awaited<ReturnType<typeof startAnnounced>>;

async function startWaiting(engine: Interactive): Promise<StartedRun> {
  const run = await startAnnounced(engine, "signalled");
  run.proceed();
  return run;
}

async function signalDelayMs(engine: Interactive, { address, output }: StartedRun, n: number): Promise<number> {
  const sentAtMs = monotonicMs();
  await engine.signal(address, n);
  const stamp: Stamp = await output;
  deepStrictEqual(stamp.n, n);
  return stamp.atMs - sentAtMs;
}

async function chunkDelayMs(engine: Interactive, scale: number): Promise<number> {
  const chunks = Math.ceil(20 * scale);
  const { address, output, proceed } = await startAnnounced(engine, "streaming", { chunks, gapMs: CHUNK_GAP_MS });
  const reader = await engine.follow(address);
  proceed();
  const delays: number[] = [];
  for await (const { n, atMs } of reader) {
    delays.push(monotonicMs() - atMs);
    deepStrictEqual(n, delays.length - 1);
    if (delays.length === chunks) break;
  }
  deepStrictEqual([delays.length, await output], [chunks, chunks]);
  return median(delays);
}

function largeRunMs(engine: Interactive, bytes: number, runs: number): Promise<number> {
  return medianMs(runs, async () => deepStrictEqual(await engine.run("large", { steps: 3, bytes }), 3 * bytes));
}
