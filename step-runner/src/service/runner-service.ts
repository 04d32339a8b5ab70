import { isRecord, ValueError } from "@stepwell/sdk/values";
import type { Scope, SignatureHeaders } from "@stepwell/sdk/wire";
import {
  digestOf,
  EMPTY_SHA256,
  errorStatus,
  PROTOCOL,
  parseJson,
  Refusal,
  type RunnerStatus,
  readBody,
  runnerPaths,
  SignatureGuard,
  type Socket,
  type SocketListener,
  type StepEntry,
  type StepRequest,
  stepRequest,
} from "@stepwell/sdk/wire";
import type { Launcher } from "../executor/launcher.ts";
import { Executions, protocolTooNew } from "./executions.ts";
import type { JournalReader } from "./remote-steps/journal-pages.ts";
import { RemoteStepRegistry } from "./remote-steps/registry.ts";
import {
  VOYANT_REPLY_HEADER,
  VOYANT_REQUEST_HEADER,
  verifyVoyant,
  voyantScope,
  voyantSignature,
} from "./remote-steps/voyant.ts";
import { serveSocket } from "./socket.ts";

export interface RunnerServiceOptions {
  launcher: Launcher;
  /** The fleet's secret. Without it, only Voyant's dialect is spoken. */
  secret: string | undefined;
  voyantSecret?: string;
  readJournal: JournalReader;
  status(): Omit<RunnerStatus, "protocol">;
}

/** The scope of a plain `POST /step`, which comes from no tenant of a control plane. */
const DIRECT_SCOPE: Scope = { tenant: "_direct", environment: "production" };

const JSON_TYPE = { "content-type": "application/json" };

/** A runner as the network sees it. The home supplies the listener and the WebSocket upgrade. */
export class RunnerService {
  readonly #options: RunnerServiceOptions;
  readonly #guard: SignatureGuard | undefined;
  readonly #executions: Executions;
  readonly #steps: RemoteStepRegistry;

  constructor(options: RunnerServiceOptions) {
    this.#options = options;
    this.#guard = options.secret ? new SignatureGuard(options.secret) : undefined;
    this.#executions = new Executions(options.launcher);
    this.#steps = new RemoteStepRegistry(this.#executions, options.readJournal);
  }

  /** How much work would be lost if the runner stopped now. */
  get unfinished(): number {
    return this.#executions.unfinished;
  }

  /** How much work the server has not seen the end of, and would take for lost if the runner stopped now. */
  get uncollected(): number {
    return this.#executions.size;
  }

  /** Answers every request but the WebSocket upgrade. */
  async fetch(request: Request): Promise<Response> {
    try {
      return await this.#route(request);
    } catch (error) {
      if (error instanceof ValueError) return refuse(new Refusal("invalid_value", error.message));
      if (error instanceof Refusal) return refuse(error);
      throw error;
    }
  }

  /** Checks a request to upgrade to a WebSocket, and throws a `Refusal` or gives what serves the socket. */
  upgrade(path: string, header: (name: string) => string | null | undefined): (socket: Socket) => SocketListener {
    if (path !== runnerPaths.executions) throw notFound();
    const guard = this.#requireGuard();
    const signed = guard.read(header);
    guard.verify(signed, { method: "GET", path, bodySha256: EMPTY_SHA256 });
    return (socket) => serveSocket(this.#executions, socket, guard.signReply(path, signed, EMPTY_SHA256));
  }

  close(): void {
    this.#steps.close();
    this.#executions.close();
  }

  async #route(request: Request): Promise<Response> {
    const { pathname, search } = new URL(request.url);
    const route = `${request.method} ${pathname}`;
    if (route === `GET ${runnerPaths.health}`) {
      const { draining } = this.#options.status();
      return Response.json({ status: draining ? "draining" : "ok" }, { status: draining ? 503 : 200 });
    }
    if (route !== `POST ${runnerPaths.step}` && route !== `GET ${runnerPaths.status}`) throw notFound();
    const { voyantSecret } = this.#options;
    if (pathname === runnerPaths.step && voyantSecret && request.headers.has(VOYANT_REQUEST_HEADER)) {
      return this.#voyantStep(request, voyantSecret);
    }

    const guard = this.#requireGuard();
    const signed = guard.read((name) => request.headers.get(name));
    const body = await readBody(request, "The request");
    const path = pathname + search;
    guard.verify(signed, { method: request.method, path, bodySha256: await digestOf(body) });
    const sign = async (reply: Uint8Array<ArrayBuffer>): Promise<string> =>
      guard.signReply(path, signed, await digestOf(reply));

    if (pathname === runnerPaths.status)
      return signedResponse({ ...this.#options.status(), protocol: PROTOCOL }, signed, sign);
    const step = parseStep(parseJson(body));
    if (step.follow) return streamedResponse(this.#steps.follow(step, step.follow, request.signal), sign);
    return signedResponse(await this.#plainStep(step, DIRECT_SCOPE), signed, sign);
  }

  async #voyantStep(request: Request, secret: string): Promise<Response> {
    const body = await readBody(request, "The request");
    await verifyVoyant(secret, body, request.headers.get(VOYANT_REQUEST_HEADER) ?? "");
    const json = parseJson(body);
    const reply = encodeJson(await this.#plainStep(parseStep(json), voyantScope(json)));
    return new Response(reply, {
      headers: { ...JSON_TYPE, [VOYANT_REPLY_HEADER]: await voyantSignature(secret, reply) },
    });
  }

  async #plainStep(step: StepRequest, scope: Scope): Promise<StepEntry> {
    const entry = await this.#steps.run(step, scope);
    if (entry.error?.code === "BUNDLE_LOAD_FAILED" && this.#options.status().draining) {
      throw new Refusal("unavailable", "This runner is shutting down. Send the step to another.");
    }
    return entry;
  }

  #requireGuard(): SignatureGuard {
    if (this.#guard) return this.#guard;
    throw new Refusal("unauthorized", `This runner takes only requests signed in ${VOYANT_REQUEST_HEADER}.`);
  }
}

type Sign = (reply: Uint8Array<ArrayBuffer>) => Promise<string>;

async function signedResponse(value: unknown, request: SignatureHeaders, sign: Sign): Promise<Response> {
  const body = encodeJson(value);
  return new Response(body, { headers: { ...JSON_TYPE, ...request, "stepwell-signature": await sign(body) } });
}

/**
 * A Worker may wait for the headers of only six requests at once. So a long poll sends its headers at once, and its
 * signature follows the JSON, on a line of its own.
 */
function streamedResponse(value: Promise<unknown>, sign: Sign): Response {
  const body = new ReadableStream<Uint8Array>({
    async start(controller) {
      const json = encodeJson(await value);
      const signature = new TextEncoder().encode(`\n${await sign(json)}`);
      controller.enqueue(json);
      controller.enqueue(signature);
      controller.close();
    },
  });
  return new Response(body, { headers: { "content-type": "application/octet-stream" } });
}

function encodeJson(value: unknown): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(JSON.stringify(value));
}

function parseStep(json: unknown): StepRequest {
  const parsed = stepRequest.safeParse(json);
  if (parsed.success) return parsed.data;
  const protocol = isRecord(json) && isRecord(json.follow) ? json.follow.protocol : undefined;
  if (typeof protocol === "number" && protocol > PROTOCOL) throw new Refusal("unavailable", protocolTooNew(protocol));
  const [issue] = parsed.error.issues;
  throw new Refusal("invalid_request", `${issue?.path.join(".") || "The body"}: ${issue?.message}`);
}

function notFound(): Refusal {
  return new Refusal(
    "not_found",
    "A runner serves POST /step, GET /status, GET /health and a WebSocket at /executions.",
  );
}

export function refuse({ code, message }: Refusal): Response {
  return Response.json({ error: code, message }, { status: errorStatus[code] });
}
