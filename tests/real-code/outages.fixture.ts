import { workflow } from "@stepwell/sdk";

/** Asks a configuration service, which answers with how this code is to fail, if at all. */
async function consult(when: string): Promise<string> {
  if (!process.env.CONFIG_URL) return "";
  const answer = await (
    await fetch(`${process.env.CONFIG_URL}/${when}`, { headers: { pid: String(process.pid) } })
  ).text();
  if (answer === "throw") throw new Error("The config service is down");
  if (answer === "exit") process.exit(1);
  return answer;
}

const config = await consult("import");

const definition = workflow({
  id: "order",
  async run({ isolate }: { isolate?: boolean }, ctx) {
    await consult("body");
    await ctx.step("charge", { compensate: () => console.log("refunded") }, () => "charged");
    if ((await ctx.waitForSignal("ship")) === "no") throw new Error("Refused");
    return ctx.step("ship", { isolate }, () => "shipped");
  },
});
export const order = config === "omit" ? undefined : definition;

export const keyed = workflow({
  id: "keyed",
  concurrency: { limit: 1, key: (customer: string) => customer },
  run: () => "started",
});
