import { endpoint } from "@stepwell/sdk";
import * as z from "zod";
import { Table } from "../store.ts";

const AUTOMATIC_UP_TO_CENTS = 5_000;

const expense = z.object({ id: z.string().min(1), amountCents: z.number().int().positive() });
const decision = z.object({ approved: z.boolean() });

const approved = new Table<z.infer<typeof expense>>("expenses");

/**
 * An HTTP request that may take a week. A small expense is answered at once. For a large one the caller is redirected
 * to a URL that holds the request, and gets its answer when somebody sends `expense.decided`.
 */
export const approveExpense = endpoint({
  id: "approve-expense",
  description: "Answers once an expense is decided",

  async run(request, ctx) {
    const { data, error } = expense.safeParse(await request.json().catch(() => undefined));
    if (!data) return Response.json({ error: z.prettifyError(error) }, { status: 400 });

    const { id, amountCents } = data;
    const answer =
      amountCents <= AUTOMATIC_UP_TO_CENTS
        ? { approved: true }
        : await ctx.waitForEvent("expense.decided", { match: { id }, schema: decision, timeout: "7d" });
    if (answer === null) return Response.json({ id, approved: false, reason: "Nobody decided within a week." });

    if (answer.approved) await ctx.step("book", () => approved.put(id, data));
    return Response.json({ id, approved: answer.approved });
  },
});
