import { workflow } from "@stepwell/sdk";
import { z } from "zod";

export const processOrder = workflow({
  id: "process-order",
  input: z.object({ orderId: z.string() }),
  run: () => true,
});
export const importContacts = workflow({ id: "import-contacts", input: z.object({ csv: z.string() }), run: () => 0 });
