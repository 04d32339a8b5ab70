import type { Services } from "@stepwell/orchestrator";

/** Workers Logs indexes the fields of a line that is JSON. */
export const log: Services["log"] = (level, message, fields) =>
  console[level](JSON.stringify({ level, message, ...fields }));
