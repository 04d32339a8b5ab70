import { endpoint, FatalError } from "@stepwell/sdk";

async function describe(request: Request) {
  const body = [...new Uint8Array(await request.arrayBuffer())];
  return Response.json({
    method: request.method,
    url: request.url,
    headers: Object.fromEntries(request.headers),
    body,
  });
}

export const mirror = endpoint({ id: "mirror", run: describe });
export const openMirror = endpoint({ id: "open", public: true, run: describe });

export const approve = endpoint({
  id: "approve",
  async run(request, ctx) {
    const { orderId } = await request.json();
    const attempts = await ctx.step("reserve", { retry: { initial: 10 } }, ({ attempt }) => {
      if (attempt === 1) throw new Error("Try again.");
      return attempt;
    });
    await ctx.sleep("settle", 50);
    const approval = await ctx.waitForEvent("approved", { match: { orderId } });
    return Response.json({ orderId, attempts, approval }, { status: 201 });
  },
});

function page() {
  const headers = [
    ["content-type", "text/html"],
    ["set-cookie", "a=1"],
    ["set-cookie", "b=2"],
    ["clear-site-data", '"*"'],
    ["stepwell-pending", "1"],
    ["x-own", "kept"],
  ] satisfies HeadersInit;
  const html = new TextEncoder().encode("<title>still</title><script>document.title = 'ran'</script>");
  return new Response(Uint8Array.of(...html, 0, 255, 128), { status: 418, headers });
}

export const hostile = endpoint({ id: "hostile", public: true, run: page });
export const proxied = endpoint({ id: "proxied", public: true, asyncRedirectUrl: "/wait?app=1", run: page });

export const empty = endpoint({ id: "empty", public: true, run: () => new Response(null, { status: 204 }) });

export const broken = endpoint({
  id: "broken",
  public: true,
  run() {
    throw new FatalError("An internal detail");
  },
});
