import type { WorkflowContext } from "@stepwell/sdk";
import type { EndpointRequest, EndpointResponse } from "@stepwell/sdk/wire";

export type EndpointHandler = (request: Request, ctx: WorkflowContext) => Response | Promise<Response>;

/** An endpoint runs as a workflow whose input is the request and whose output is the response, both as plain values. */
export function asWorkflowBody(
  handler: EndpointHandler,
): (input: EndpointRequest, ctx: WorkflowContext) => Promise<EndpointResponse> {
  return async ({ method, url, headers, body }, ctx) => {
    const hasBody = method !== "GET" && method !== "HEAD" && body !== undefined;
    const response = await handler(new Request(url, { method, headers, ...(hasBody && { body }) }), ctx);
    if (!(response instanceof Response)) {
      throw new TypeError("An endpoint must return a Response, such as Response.json(value).");
    }
    return {
      status: response.status,
      headers: [...response.headers],
      body: new Uint8Array(await response.arrayBuffer()),
    };
  };
}
