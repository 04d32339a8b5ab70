import * as durably from "@coji/durably-react";
import { type ClientOptions, createClient } from "@stepwell/sdk/client";
import * as stepwell from "@stepwell/sdk/react";
import { createElement, StrictMode } from "react";
import { flushSync } from "react-dom";
import { createRoot, type Root } from "react-dom/client";

const hooks: any = { stepwell, durably, proxy: durably.createDurably({ api: "/app" }) };
const mounted: Array<{ root: Root; hook: string; state?: any; calls: unknown[] }> = [];
let client = createClient({ url: "/app", retry: { initialMs: 5 } });

/** An option written as `"callback"` becomes a function that records its calls. */
function withCallbacks(argument: any, calls: unknown[]) {
  if (typeof argument !== "object" || argument === null) return argument;
  const record = (name: string) => (value: unknown) => calls.push([name, value]);
  return Object.fromEntries(Object.entries(argument).map(([name, v]) => [name, v === "callback" ? record(name) : v]));
}

function Probe({ id, args }: { id: number; args: unknown[] }) {
  const entry = mounted[id]!;
  const useHook = entry.hook.split(".").reduce((parent, name) => parent[name], hooks);
  entry.state = useHook(...args.map((argument) => withCallbacks(argument, entry.calls)));
  return null;
}

const plain = (value: unknown) =>
  JSON.parse(JSON.stringify(value ?? null, (_, v) => (v instanceof Error ? { ...v, message: v.message } : v)));

/** Mounts hooks such as `stepwell.useRun` under StrictMode, and lets a test read and drive them. */
const stage = {
  connect(options: ClientOptions) {
    client = createClient(options);
  },
  mount(hook: string, ...args: unknown[]) {
    const id = mounted.push({ root: createRoot(document.createElement("div")), hook, calls: [] }) - 1;
    stage.update(id, ...args);
    return id;
  },
  update(id: number, ...args: unknown[]) {
    const provided = createElement(stepwell.StepwellProvider, { client }, createElement(Probe, { id, args }));
    flushSync(() => mounted[id]!.root.render(createElement(StrictMode, null, provided)));
  },
  unmount: (id: number) => mounted[id]!.root.unmount(),
  state: (id: number) => plain(mounted[id]!.state),
  calls: (id: number) => plain(mounted[id]!.calls),
  call: async (id: number, method: string, ...args: unknown[]) => plain(await mounted[id]!.state[method](...args)),
};
Object.assign(globalThis, { stage });
