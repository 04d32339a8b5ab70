import { WorkflowEntrypoint } from "cloudflare:workers";

export class Bench extends WorkflowEntrypoint {
  async run({ payload: { shape, steps } }, step) {
    const one = (i) => step.do(`step-${i}`, async () => i + 1);
    const parts = [];
    for (let i = 0; i < steps; i++) parts.push(shape === "parallel" ? one(i) : await one(i));
    return (await Promise.all(parts)).reduce((total, part) => total + part, 0);
  }
}

export default {
  async fetch(request, env) {
    const instance = await env.BENCH.create({ params: await request.json() });
    using events = await instance.subscribe({ filter: ["workflow_completed", "workflow_errored"] });
    return Response.json((await events.next()).value.output);
  },
};
