export type Log = (
  level: "info" | "warn" | "error",
  message: string,
  fields?: Record<string, string | number | undefined>,
) => void;

/** The operator's log: one JSON object a line, on standard error. */
export const logToStderr: Log = (level, message, fields) => {
  process.stderr.write(`${JSON.stringify({ time: new Date().toISOString(), level, message, ...fields })}\n`);
};
