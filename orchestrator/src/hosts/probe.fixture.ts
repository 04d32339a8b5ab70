import type { ActorContext, ActorKinds } from "../actors/actor.ts";

/** An actor that does what a test tells it to. */
function probe(context: ActorContext) {
  const { storage } = context;
  if (storage.get("damaged")) throw new Error("cannot load");
  const instance = crypto.randomUUID();
  const append = (key: string, item: unknown) =>
    storage.put(key, JSON.stringify([...JSON.parse(storage.get(key) ?? "[]"), item]));

  const methods: Record<string, (...args: any[]) => unknown> = {
    name: () => context.name,
    instance: () => instance,
    echo: (value) => value,
    get: (key) => storage.get(key) ?? null,
    put: (key, value) => storage.put(key, value),
    fill: (key, length) => storage.put(key, "x".repeat(length)),
    delete: (key) => storage.delete(key),
    list: (range) => storage.list(range),
    deleteAll: () => storage.deleteAll(),
    alarmIn: (ms) => context.setAlarm(ms === null ? null : context.clock.now() + ms),
    call: (name, script) => context.call({ kind: "probe", name, method: "run", argument: script }),
    callLater: (name, script) => void (methods.call!(name, script) as Promise<unknown>).catch(() => {}),
    sleep: (ms) => new Promise<void>((resolve) => context.clock.after(ms, resolve)),
    say: (message) => context.whenDurable(() => context.services.log("info", message)),
    hold: () => void context.hold(),
    reset: () => context.reset(new Error("not to be trusted")),
    fail: (message) => {
      throw new Error(message);
    },
  };
  const run = (script: Array<[string, ...unknown[]]>) => script.map(([name, ...args]) => methods[name]!(...args));

  return {
    receive: (_method: string, script: any) => Promise.all(run(script)),
    async alarm() {
      append("rang", context.clock.now());
      const scripts = JSON.parse(storage.get("onAlarm") ?? "[]");
      storage.put("onAlarm", JSON.stringify(scripts.slice(1)));
      await Promise.all(run(scripts[0] ?? []));
    },
  };
}

export const kinds: ActorKinds = { probe };
