import { workflow } from "@stepwell/sdk";

const retry = { maxAttempts: 1 };

export const declined = workflow({
  id: "declined",
  retry,
  async run(_, ctx) {
    const error = await ctx
      .step("charge", () => {
        throw Object.assign(new Error("declined"), { name: "AcmeCardError", type: "card_error", userId: 7 });
      })
      .catch((thrown) => thrown);
    return [error.name, error.type, error.userId];
  },
});

export const leaky = workflow({
  id: "leaky",
  retry,
  run: (_, ctx) =>
    ctx.step("call", () => {
      const { API_KEY, REGION, MODE, LIMIT } = process.env;
      const cause = new Error(`sent ${API_KEY}`);
      throw Object.assign(new Error(`${API_KEY} in ${REGION} ${MODE} ${LIMIT}`, { cause }), { sent: { key: API_KEY } });
    }),
});

/** Goes on only if it is given its child's real error, and later logs it and throws it on. */
export const patient = workflow({
  id: "patient",
  async run(_, ctx) {
    const error = await ctx.invoke(leaky, undefined).catch((thrown) => thrown);
    await ctx.waitForSignal(error.sent.key.startsWith("sk_live_") ? "go" : "masked");
    ctx.log.warn(error.message, error);
    throw error;
  },
});

export const settled = workflow({
  id: "settled",
  run: (_, ctx) =>
    ctx.step("try", () => Promise.allSettled([Promise.reject(new Error(`sent ${process.env.API_KEY}`))])),
});

/** Is given an error inside a step's output, by way of a child's. */
export const collector = workflow({
  id: "collector",
  async run(_, ctx) {
    const results: any = await ctx.invoke(settled, undefined);
    return { results, isReal: results[0].reason.message === `sent ${process.env.API_KEY}` };
  },
});
