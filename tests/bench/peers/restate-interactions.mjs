// The counterpart of `interactions.fixture.ts`. Restate has no streams, and its docs name this library in their place:
// https://docs.restate.dev/ai/patterns/streaming-responses
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { createPubsubObject } from "@restatedev/pubsub";
import { serve, service } from "@restatedev/restate-sdk";
import { post } from "../contenders/post.ts";
import { monotonicMs } from "../measure.ts";

const noise = randomBytes(1_000_000).toString("base64");
const announce = async (url, address) => void (await (await fetch(`${url}/${address}`)).text());

const handlers = {
  async signalled(ctx, { url }) {
    const { id, promise } = ctx.awakeable();
    await ctx.run("announce", () => announce(url, id));
    const n = await promise;
    return ctx.run("next", () => ({ n, atMs: monotonicMs() }));
  },
  async streaming(ctx, { url, chunks, gapMs, ingress }) {
    const topic = ctx.rand.uuidv4();
    return ctx.run("write", async () => {
      await announce(url, topic);
      for (let n = 0; n < chunks; n++) {
        await sleep(gapMs);
        await post(`${ingress}/pubsub/${topic}/publish/send`, { n, atMs: monotonicMs() });
      }
      return chunks;
    });
  },
  async large(ctx, { steps, bytes }) {
    let total = 0;
    for (let i = 0; i < steps; i++) total += (await ctx.run(`step-${i}`, () => noise.slice(i, i + bytes))).length;
    return total;
  },
};

await serve({
  services: [service({ name: "interactions", handlers }), createPubsubObject("pubsub")],
  port: Number(process.argv[2]),
});
