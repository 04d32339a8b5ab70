import { afterAll, beforeAll, describe, test } from "vitest";
import { buildBundle, engines, startTestServer, type TestServer, TestTenant } from "../harness/index.ts";
import { deployVariant, fixture, signed, variant } from "./bundles.ts";

const PATH = "/api/deployments";
const ROTATE = "/api/environment/signing-secret";

describe.concurrent.each(engines)("on %s", (engine) => {
  let server: TestServer;
  beforeAll(async () => {
    server = await startTestServer({ engine });
  });
  afterAll(() => server?.close());

  test("an upload that is changed, unsigned, stale, redirected or repeated is refused", async ({ expect }) => {
    const [tenant, other, bundle] = [
      await server.createTenant(),
      await server.createTenant(),
      await buildBundle(fixture),
    ];
    const sign = (offsetMs = 0, secret = tenant.signingSecret) => signed(secret, PATH, bundle, Date.now() + offsetMs);
    const upload = async (headers: object, body: Uint8Array = bundle, path = PATH) => {
      const answer = await tenant.request("POST", path, { body, headers: { ...headers } });
      return `${answer.status} ${answer.body.message}`;
    };
    expect(await upload(sign(), bundle.with(100, bundle[100]! ^ 1))).toMatch(/^401 The signature does not match/);
    expect(await upload(sign(), bundle, `${PATH}?promote=false`)).toMatch(/^401 The signature does not match/);
    expect(await upload(sign(0, other.signingSecret))).toMatch(/^401 The signature does not match/);
    expect(await upload({})).toMatch(/^401 This request must be signed/);
    expect(await upload(sign(-301_000))).toMatch(/^401 .*the limit is 300000.*clock/);
    expect(await upload(sign(400_000))).toMatch(/^401 .*the limit is 300000.*clock/);
    expect((await tenant.get(PATH)).deployments).toEqual([]);

    const headers = sign(-200_000);
    const answers = await Promise.all([upload(headers), upload(headers)]);
    expect(answers.sort()).toEqual([
      expect.stringMatching(/^200/),
      expect.stringMatching(/^401 This nonce has been used/),
    ]);
  });

  test("a bundle that throws on import, or has no workflow, is refused and the old version stays", async ({
    expect,
  }) => {
    const tenant = await server.createTenant();
    const { version } = await tenant.deploy(fixture);
    const throws = await tenant.upload(await variant('throw new Error("No database URL")'));
    expect(throws.body).toEqual({ error: "invalid_bundle", message: expect.stringContaining("No database URL") });
    expect((await tenant.upload(Buffer.from("export const nothing = 1;"))).body.error).toBe("invalid_bundle");
    expect((await tenant.get(PATH)).deployments).toMatchObject([{ version, current: true }]);
    expect(await tenant.run("echo", 1)).toMatchObject({ workflowVersion: version, output: 1 });
  });

  test("promoting and rolling back move new runs, and leave started ones on their version", async ({ expect }) => {
    const tenant = await server.createTenant();
    const startsOn = async (options = {}) => (await tenant.trigger("echo", 1, options)).workflowVersion;
    const first = await deployVariant(tenant, "first");
    const started = await tenant.trigger("waits");
    const second = await deployVariant(tenant, "second");
    const staged = await deployVariant(tenant, "staged", "?promote=false");
    expect([await startsOn(), await startsOn({ workflowVersion: staged })]).toEqual([second, staged]);
    await tenant.post(`${PATH}/${staged}/promote`);
    expect([await startsOn(), (await tenant.get("/api/workflows")).version]).toEqual([staged, staged]);
    await tenant.post(`/api/runs/${started.id}/signals`, { name: "go" });
    expect(await tenant.ended(started.id)).toMatchObject({ status: "completed", workflowVersion: first });

    for (const version of [second, first]) {
      expect([(await tenant.post(`${PATH}/rollback`)).version, await startsOn()]).toEqual([version, version]);
    }
    expect((await tenant.request("POST", `${PATH}/rollback`)).status).toBe(409);
    const page = await tenant.get(`${PATH}?limit=2`);
    const rest = await tenant.get(`${PATH}?limit=2&cursor=${page.nextCursor}`);
    expect([...page.deployments, ...rest.deployments].map(({ version }) => version)).toEqual([staged, second, first]);
    expect([rest.deployments[0].current, rest.nextCursor]).toEqual([true, null]);
  });

  test("the old signing secret deploys during the overlap only, and a key alone cannot rotate", async ({ expect }) => {
    const tenant = await server.createTenant();
    const rotate = (secret: string, body = "") =>
      tenant.request("POST", ROTATE, { body, headers: signed(secret, ROTATE, body) });
    const deploys = async (signingSecret: string) =>
      (await new TestTenant(server.url, { ...tenant, signingSecret }).upload(await buildBundle(fixture))).status ===
      200;
    expect((await tenant.request("POST", ROTATE)).status).toBe(401);
    const second = (await rotate(tenant.signingSecret)).body.signingSecret;
    expect([await deploys(tenant.signingSecret), await deploys(second)]).toEqual([true, true]);
    expect((await rotate(tenant.signingSecret)).status).toBe(401);
    const third = (await rotate(second, '{ "overlap": 0 }')).body.signingSecret;
    expect([await deploys(tenant.signingSecret), await deploys(second), await deploys(third)]).toEqual([
      false,
      false,
      true,
    ]);
  });

  test("variables reach new executions without a redeploy, and are masked in logs and errors", async ({ expect }) => {
    const [tenant, other] = [await server.createTenant(), await server.createTenant()];
    await Promise.all([tenant.deploy(fixture), other.deploy(fixture)]);
    const seenBy = async (home: TestTenant) =>
      [...String((await home.run("variable", "TOKEN")).output)].reverse().join("");
    expect(await seenBy(tenant)).toBe("unset");
    for (const TOKEN of ["first\nline é $HOME", "sk_live_0123456789"]) {
      await tenant.post("/api/variables", { variables: { TOKEN } });
      expect([await seenBy(tenant), await seenBy(other)]).toEqual([TOKEN, "unset"]);
    }
    const leaked = await tenant.run("leaks", "TOKEN");
    const shown = JSON.stringify([leaked, await tenant.get(`/api/runs/${leaked.id}/logs`)]);
    expect(shown).toMatch(/refused .*connecting with /);
    expect(shown).not.toContain("sk_live_0123456789");
    await tenant.call("DELETE", "/api/variables/TOKEN");
    expect(await seenBy(tenant)).toBe("unset");
    const loader = await tenant.request("POST", "/api/variables", {
      body: { variables: { A: "a", NODE_OPTIONS: "-v" } },
    });
    expect([loader.status, (await tenant.get("/api/variables")).variables]).toEqual([400, []]);
  });
});
