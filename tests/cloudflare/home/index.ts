import { join } from "node:path";
import { startTestServer, type TestServer, type TestServerOptions } from "../../harness/server.ts";

/** The Worker on workerd, behind the interface of any other test server. `env` gives it variables. */
export function startCloudflare(options: TestServerOptions = {}): Promise<TestServer> {
  const launcher = [process.execPath, "--conditions=@stepwell/source", join(import.meta.dirname, "serve.ts")];
  return startTestServer({ ...options, launcher });
}

/** Gives a command to what stands in for Cloudflare: see `serve.ts` and `container-host.ts`. */
export async function command(server: TestServer, name: string, body: object = {}): Promise<any> {
  const { controlUrl } = JSON.parse(server.printed.at(-1)!);
  return (await fetch(`${controlUrl}/${name}`, { method: "POST", body: JSON.stringify(body) })).json();
}
