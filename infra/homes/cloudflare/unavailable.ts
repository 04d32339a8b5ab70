import { Refusal } from "@stepwell/sdk/wire";
import { refuse } from "@stepwell/step-runner/service";
import { log } from "./log.ts";

/** A missing secret or a Durable Object that is being restarted gives the API's own 503, not Cloudflare's error page. */
export async function answerOrUnavailable(answer: () => Response | Promise<Response>): Promise<Response> {
  try {
    return await answer();
  } catch (error) {
    if (error instanceof Refusal) return refuse(error);
    log("error", "A request could not be served", { reason: String(error) });
    return refuse(new Refusal("unavailable", "The Worker cannot answer just now. Its log has the cause."));
  }
}
