// The runner as a process of its own: the child of `dev` and `serve`, and the command of the runner's image.
import { fileURLToPath } from "node:url";
import { messageOf } from "@stepwell/sdk/wire";
import { runRunner } from "./index.ts";

// A parent that started it with a channel has gone, however it went.
process.on("disconnect", () => process.exit(0));

try {
  const info = await runRunner({ env: process.env, tenantEntry: fileURLToPath(new URL("tenant.js", import.meta.url)) });
  if (process.send) process.send({ type: "ready", ...info });
  else console.log(JSON.stringify(info));
} catch (error) {
  console.error(messageOf(error));
  process.exit(1);
}
