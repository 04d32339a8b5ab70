import type { Subscribed } from "../coordinators/events/api.ts";
import type { Queued } from "../coordinators/flow/api.ts";
import type { Answer, Letter } from "../letters.ts";
import type { RunEvent } from "./decisions/decide.ts";
import type { Bequest } from "./decisions/inheritance.ts";

/** What the answer to one of a run's letters means to it. A stored letter has lost its types; its method gives them. */
export function eventOfAnswer({ method, about = "" }: Letter, answer: Answer): RunEvent | undefined {
  switch (method) {
    case "create":
    case "cancel":
      return { type: "child-answered", key: about, answer };
    case "bequeath":
      return { type: "inherited", answer: answer as Answer<Bequest> };
    case "subscribe":
      return answer.refusal ? undefined : { type: "subscribed", key: about, answer: answer.value as Subscribed };
    case "enter":
      return answer.value ? { type: "queued", stage: about, ...(answer.value as Queued) } : undefined;
    default:
      return undefined;
  }
}
