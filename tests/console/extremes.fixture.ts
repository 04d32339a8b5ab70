import { FatalError, workflow } from "@stepwell/sdk";

/** It would mark the page if it were ever parsed. The rest would break a careless URL. */
export const MARKUP = `<img src=x onerror="document.body.id='hit'"><b class=injected>%41/#?&</b>`;

export const marked = workflow({
  id: `workflow ${MARKUP}`,
  description: `description ${MARKUP}`,
  async run(input, ctx) {
    await ctx.step(`step ${MARKUP}`, () => {
      ctx.log.info(`log ${MARKUP}`, { [MARKUP]: 1 });
      ctx.stream(`stream ${MARKUP}`).write(`chunk ${MARKUP}`);
      return `step output ${MARKUP}`;
    });
    if (input === "fail") throw new FatalError(`error ${MARKUP}`);
    return `output ${MARKUP}`;
  },
});

export const huge = workflow({
  id: "huge",
  async run(_, ctx) {
    for (let batch = 0; batch < 40; batch++) {
      const numbers = Array.from({ length: 250 }, (_, index) => 250 * batch + index);
      await Promise.all(
        numbers.map((number) =>
          ctx.step(`item ${number}`, () => {
            for (let line = 0; line < 10; line++) ctx.log.info(`line ${10 * number + line}.`);
          }),
        ),
      );
    }
  },
});
