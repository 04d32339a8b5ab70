export interface WorkerdPaths {
  /** Where workerd listens for calls to actors. */
  engineSocket: string;
  serverSocket: string;
  runnerSocket: string;
  objects: string;
}

/** The file that the configuration embeds, which must lie beside it. */
export const WORKER_FILE = "worker.js";

/** Object ids derive from this key, so changing it would put every stored run out of reach. */
const NAMESPACE_KEY = "actors";

/** workerd's configuration, in Cap'n Proto text. It holds no secret: those come from the environment. */
export function workerdConfig(paths: WorkerdPaths): string {
  const unix = (path: string): string => quote(`unix:${path}`);
  return `using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  sockets = [(name = "engine", address = ${unix(paths.engineSocket)}, http = (), service = "main")],
  services = [
    (name = "main", worker = (
      modules = [(name = "${WORKER_FILE}", esModule = embed "${WORKER_FILE}")],
      compatibilityDate = "2026-12-01",
      durableObjectNamespaces = [(className = "Actor", uniqueKey = "${NAMESPACE_KEY}", enableSql = true)],
      durableObjectStorage = (localDisk = "objects"),
      bindings = [
        (name = "ACTORS", durableObjectNamespace = "Actor"),
        (name = "SERVER", service = "server"),
        (name = "RUNNER", service = "runner"),
        (name = "INTERNAL_SECRET", fromEnvironment = "INTERNAL_SECRET"),
        (name = "RUNNER_SECRET", fromEnvironment = "RUNNER_SECRET"),
      ],
    )),
    (name = "objects", disk = (path = ${quote(paths.objects)}, writable = true)),
    (name = "server", external = (address = ${unix(paths.serverSocket)}, http = ())),
    (name = "runner", external = (address = ${unix(paths.runnerSocket)}, http = ())),
    # The operator's HTTP fleets may be anywhere. No tenant code runs here.
    (name = "internet", network = (allow = ["public", "private"], tlsOptions = (trustBrowserCas = true))),
  ],
);
`;
}

/** Cap'n Proto text escapes bytes, not code points. */
function quote(text: string): string {
  const escaped = Array.from(new TextEncoder().encode(text), (byte) => {
    const char = String.fromCharCode(byte);
    return /[\w/.:-]/.test(char) ? char : `\\x${byte.toString(16).padStart(2, "0")}`;
  });
  return `"${escaped.join("")}"`;
}
