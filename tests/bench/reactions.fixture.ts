import { workflow } from "@stepwell/sdk";

/** Its step asks for `<url>/began`, and for `<url>/aborted` when its signal fires. */
export const watchful = workflow({
  id: "watchful",
  run: (url: string, ctx) =>
    ctx.step("wait", ({ signal }) => {
      const tell = (news: string) => fetch(`${url}/${news}`, { mode: "no-cors", cache: "no-store" }).then(() => {});
      void tell("began");
      return new Promise((resolve) => signal.addEventListener("abort", () => resolve(tell("aborted"))));
    }),
});
