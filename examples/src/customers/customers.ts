import * as z from "zod";
import { Table } from "../store.ts";

export const customer = z.object({
  email: z.string().trim().toLowerCase().pipe(z.email()),
  name: z.string().trim().min(1),
  plan: z.enum(["free", "team", "enterprise"]),
});

/** By email address. */
export const customers = new Table<z.infer<typeof customer>>("customers");
