import { FatalError, type WorkflowContext, workflow } from "@stepwell/sdk";
import * as fc from "fast-check";

/** A workflow as data, so that fast-check can make and shrink it. */
export type Program =
  | { do: "step"; name: string; turns: number; fails: boolean }
  | { do: "sleep"; ms: number }
  | { do: "draw" }
  | { do: "tick"; count: number; body: Program }
  | { do: "catch" | "child"; body: Program }
  | { do: "loop"; times: number; body: Program }
  | { do: "sequence" | "all" | "allSettled" | "race" | "any" | "parallel"; parts: Program[] };

export const programs = fc.letrec<{ program: Program }>((tie) => ({
  program: fc.oneof(
    { maxDepth: 3, depthSize: "large" },
    fc.oneof(
      {
        weight: 6,
        arbitrary: fc.record({
          do: fc.constant("step"),
          name: fc.constantFrom("a", "b"),
          turns: fc.nat(6),
          fails: fc.nat(5).map((n) => n === 5),
        }),
      },
      { weight: 1, arbitrary: fc.record({ do: fc.constant("sleep"), ms: fc.nat(3) }) },
      { weight: 1, arbitrary: fc.constant({ do: "draw" } as const) },
    ),
    fc.record({ do: fc.constant("tick"), count: fc.nat(8), body: tie("program") }),
    fc.record({ do: fc.constantFrom("catch", "child"), body: tie("program") }),
    fc.record({ do: fc.constant("loop"), times: fc.integer({ min: 2, max: 3 }), body: tie("program") }),
    {
      weight: 5,
      arbitrary: fc.record({
        do: fc.constantFrom("sequence", "all", "allSettled", "race", "race", "any", "parallel"),
        parts: fc.array(tie("program"), { minLength: 2, maxLength: 3 }),
      }),
    },
  ),
})).program;

/** Its output is the program's result, and the order in which the body saw everything happen. */
export const interpreter = workflow({
  id: "interpreter",
  async run(program: Program, ctx): Promise<unknown> {
    const seen: string[] = [];
    const result = await interpret(program, "", ctx, seen).catch((error) => `threw ${error.name}`);
    return { result, seen: [...seen] };
  },
});

async function interpret(program: Program, path: string, ctx: WorkflowContext, seen: string[]): Promise<unknown> {
  const inner = (part: Program, index: number) => interpret(part, `${path}/${index}`, ctx, seen);
  try {
    switch (program.do) {
      case "step":
        // The result names the call, so a result that reaches another call shows.
        return await ctx.step(program.name, async () => {
          for (let turn = 0; turn < program.turns; turn++) await new Promise(setImmediate);
          if (program.fails) throw new FatalError(path);
          return path;
        });
      case "sleep":
        return await ctx.sleep("nap", program.ms);
      case "draw":
        return [ctx.now(), ctx.random()];
      case "tick": {
        const result = await inner(program.body, 0);
        for (let tick = 0; tick < program.count; tick++) await undefined;
        return result;
      }
      case "catch":
        return await inner(program.body, 0).catch((error) => `caught ${error.message}`);
      case "child":
        return await ctx.invoke(interpreter as any, program.body);
      case "parallel":
        return await ctx.parallel(program.parts, inner, { concurrency: 2 });
      case "loop":
      case "sequence": {
        const results = [];
        for (const [index, part] of ("parts" in program
          ? program.parts
          : Array(program.times).fill(program.body)
        ).entries()) {
          results.push(await inner(part, index));
        }
        return results;
      }
      case "allSettled":
        return (await Promise.allSettled(program.parts.map(inner))).map((one) =>
          "value" in one ? one.value : one.reason.message,
        );
      default:
        return await (Promise as any)[program.do](program.parts.map(inner));
    }
  } finally {
    seen.push(path);
  }
}
