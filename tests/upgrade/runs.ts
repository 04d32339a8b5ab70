/** The runs in each stored folder: id, workflow, the status it was stored in, and how it must end. */
export const storedRuns = [
  ["done", "done", "completed", { output: { at: "1970-01-01T00:00:00.000Z", big: "1", secret: "hello" } }],
  ["broken", "broken", "failed", { status: "failed", error: { message: "Broken" } }],
  ["cancelled", "signalled", "cancelled", { status: "cancelled" }],
  ["working", "working", "running", { output: ["then", "now"] }],
  ["retrying", "retrying", "waiting", { output: 2 }],
  ["sleeping", "sleeping", "waiting", { output: ["then", "now"] }],
  ["parent", "parent", "waiting", { output: ["then", "now"] }],
  ["signalled", "signalled", "waiting", { output: "signal" }],
  ["evented", "evented", "waiting", { output: "event" }],
  ["tokened", "tokened", "waiting", { output: "token" }],
  ["holder", "single", "running", { output: "released" }],
  ["queued", "single", "queued", { output: "released" }],
  ["undoing", "undoing", "stopping", { status: "failed", error: { message: "Undo it" } }],
] as const;
