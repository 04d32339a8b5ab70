// The built Worker, unchanged but for `ctx.container`, which only Cloudflare's own machines provide.
import * as built from "./cloudflare.js";

export * from "./cloudflare.js";
export { default } from "./cloudflare.js";

/** Outside any object, as a container outlives a restart of its own. */
const running = new Map();

function containerOf(state, env, className) {
  const id = state.id.toString();
  const ask = async (path, body) =>
    (await fetch(`${env.TEST_CONTROL}/${path}`, { method: "POST", body: JSON.stringify(body) })).json();
  let refused;
  let starting;
  return {
    get running() {
      return running.has(id);
    },
    start(options) {
      running.set(id, {});
      const { name } = state.id;
      refused = ask("refusal", { name });
      starting = refused.then(async (refusal) => {
        running.set(id, refusal ? { refusal } : await ask("start", { name, className, env: options.env }));
      });
    },
    async monitor() {
      await starting;
      const { pid, refusal } = running.get(id);
      const code = refusal ? undefined : await ask("wait", { pid });
      running.delete(id);
      if (code !== 0) throw new Error(refusal ?? `Container exited with unexpected exit code: ${code}`);
    },
    signal: (signal) => void ask("signal", { pid: running.get(id).pid, signal }),
    destroy: () => ask("signal", { pid: running.get(id).pid, signal: 9 }),
    getTcpPort: () => ({
      async fetch(url, init) {
        const refusal = await refused;
        if (refusal) throw new Error(refusal);
        const port = running.get(id)?.port;
        if (!port) throw new Error("The container is not listening in the TCP address 10.0.0.1:8080");
        return fetch(`http://127.0.0.1:${port}${new URL(url).pathname}`, init);
      },
    }),
  };
}

const hosted = (Runner, className) =>
  class extends Runner {
    constructor(state, env) {
      Object.defineProperty(state, "container", { value: containerOf(state, env, className) });
      // Only the tests of sleep have containers that fall asleep within a test.
      const idle = state.id.name.startsWith("drowsy-") && {
        STEPWELL_CONTAINER_IDLE_SECONDS: env.STEPWELL_DROWSY_SECONDS,
      };
      super(state, { ...env, ...idle });
    }
  };

export const BasicRunner = hosted(built.BasicRunner, "BasicRunner");
export const Standard1Runner = hosted(built.Standard1Runner, "Standard1Runner");
export const Standard2Runner = hosted(built.Standard2Runner, "Standard2Runner");
export const Standard3Runner = hosted(built.Standard3Runner, "Standard3Runner");
export const Standard4Runner = hosted(built.Standard4Runner, "Standard4Runner");
