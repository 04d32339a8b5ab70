// The built Worker, with stand-ins for what only Cloudflare provides: `ctx.container`, its edge, and a deploy's restart.
import * as built from "./cloudflare.js";

export * from "./cloudflare.js";

addEventListener("unhandledrejection", ({ reason }) => console.log(`Unhandled: ${reason}`));

/** When this grows, the objects of a tenant whose name holds "restarted" abort themselves. */
let restarts = 0;

export default {
  ...built.default,
  async fetch(request, env) {
    if (new URL(request.url).pathname === "/test/restart") return new Response(String(++restarts));
    const response = await built.default.fetch(request, env);
    // The edge takes the rest of a body that was refused, where workerd would cut the connection.
    if (response.status === 413 && !request.body.locked) await request.body.pipeTo(new WritableStream());
    return response;
  },
};

function restartable(state) {
  if (!state.id.name?.includes("restarted")) return;
  const born = restarts;
  setInterval(() => {
    if (restarts === born) return;
    console.log(`Restarting ${state.id.name}`);
    state.abort("Durable Object reset because its code was updated.");
  }, 100);
}

export class Actor extends built.Actor {
  constructor(state, env) {
    super(state, env);
    restartable(state);
  }
}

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
      restartable(state);
    }
  };

export const BasicRunner = hosted(built.BasicRunner, "BasicRunner");
export const Standard1Runner = hosted(built.Standard1Runner, "Standard1Runner");
export const Standard2Runner = hosted(built.Standard2Runner, "Standard2Runner");
export const Standard3Runner = hosted(built.Standard3Runner, "Standard3Runner");
export const Standard4Runner = hosted(built.Standard4Runner, "Standard4Runner");
