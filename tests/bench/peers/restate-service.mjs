import { RestatePromise, serve, service } from "@restatedev/restate-sdk";

const handlers = {
  async sequence(ctx, { steps }) {
    let total = 0;
    for (let i = 0; i < steps; i++) total += await ctx.run(`step-${i}`, () => i + 1);
    return total;
  },
  async parallel(ctx, { steps }) {
    const parts = await RestatePromise.all(Array.from({ length: steps }, (_, i) => ctx.run(`step-${i}`, () => i + 1)));
    return parts.reduce((total, part) => total + part, 0);
  },
};

await serve({ services: [service({ name: "bench", handlers })], port: Number(process.argv[2]) });
