/** What differs between Voyant's `ctx` and Stepwell's, so that one body can be a workflow of both. */
export interface Spelling {
  sleep(duration: string): Promise<unknown>;
  token(id?: string): Promise<{ wait(): Promise<unknown> }>;
  /** Events of one type, until their source ends. */
  events(type: string): AsyncIterable<unknown>;
}

type Body = (input: any, ctx: any, spelling: Spelling) => Promise<unknown>;

/** A step that gives what the body saw. It runs in the runner, so this is what the runner's replay saw. */
const show = (ctx: any, seen: unknown, name = "show") => ctx.step(name, async () => seen);

export const bodies: Record<string, Body> = {
  async sleeps(_, ctx, { sleep }) {
    const first = await show(ctx, 1, "first");
    await sleep("1h");
    const woken = ctx.now();
    await sleep("1d");
    return show(ctx, { first, hours: Math.round((ctx.now() - woken) / 3_600_000) });
  },
  async messages(_, ctx) {
    const paid = await ctx.waitForEvent("order:paid", { match: { id: 1 } });
    const notes = [await ctx.waitForSignal("note"), await ctx.waitForSignal("note", { timeout: "1h" })];
    return show(ctx, { paid, notes });
  },
  async tokens(_, ctx, { token, sleep }) {
    const numbered = await token();
    const named = await token("approval");
    await show(ctx, "sent", "send");
    const first = await numbered.wait();
    await sleep("1m");
    await show(ctx, "reminded", "remind");
    return show(ctx, [first, await named.wait()]);
  },
  async mixedTokens(_, ctx, { token }) {
    await token("approval");
    return show(ctx, await (await token()).wait());
  },
  async children(_, ctx) {
    const output = await ctx.invoke({ id: "child" }, { n: 2 });
    const failure = await ctx.invoke({ id: "child" }, { n: -1 }).catch(({ message, code }: any) => ({ message, code }));
    await ctx.invoke({ id: "child" }, { n: 3 }, { detach: true });
    return show(ctx, { output, failure });
  },
  async child({ n }) {
    if (n < 0) throw Object.assign(new Error("Too few."), { code: "FEW" });
    return n * 2;
  },
  async abandoned(_, ctx) {
    void ctx.waitForSignal("note");
    return show(ctx, await ctx.waitForSignal("note"));
  },
  async loop(_, ctx, { events, sleep }) {
    const ticks: unknown[] = [];
    for await (const tick of events("tick")) ticks.push(await show(ctx, tick, `tick-${ticks.length}`));
    await sleep("1m");
    return show(ctx, ticks);
  },
  async parallel(_, ctx) {
    const items = await ctx.parallel(["a", "b"], (item: string) => show(ctx, item, `item #${item}`));
    const signals = await ctx.parallel(["a", "b"], async (item: string) => await ctx.waitForSignal(item));
    return show(ctx, { items, signals });
  },
  async repeated(_, ctx) {
    return show(ctx, [await show(ctx, 1, "same"), await show(ctx, 2, "same")]);
  },
  async greeting(input, ctx) {
    return show(ctx, input?.name ?? (await ctx.waitForSignal("name")));
  },
};
