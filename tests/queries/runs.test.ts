import { describe, test } from "vitest";
import { Api, engines, until } from "../harness/index.ts";
import { indexed, listed, tokenFor, useServer } from "./setting.ts";

describe.each(engines)("the routes of runs on %s", (engine) => {
  const setting = useServer({ engine });

  test.concurrent("a parameter that only looks like a filter is refused, and others pass", async ({ expect }) => {
    const { id } = await setting.shared.run("echo", 1);
    const ofRun = ["steps", "logs", "journal"].map((list) => `runs/${id}/${list}`);
    const stats = ["counts", "series", "queues", "failures"].map((list) => `stats/${list}`);
    const others = "runs events schedules jobs deployments workflows keys variables audit usage views".split(" ");
    const feeds = ["runs/subscribe", `runs/${id}/subscribe`, `runs/${id}/streams/out`];
    for (const list of [...ofRun, ...stats, ...others, ...feeds]) {
      for (const name of ["statsu", "input.email"]) {
        const { status, body } = await setting.shared.request("GET", `/api/${list}?${name}=x`);
        expect([status, body.message], list).toEqual([400, expect.stringContaining(`"${name}" is not a filter`)]);
      }
      if (feeds.includes(list)) continue;
      const { status } = await setting.shared.request("GET", `/api/${list}?_=1&cb=2&utm_source=a&limit=5`);
      expect(status, list).toBe(200);
    }

    const cases: Array<[string, string, unknown, string]> = [
      ["GET", "/api/runs?statsu=failed", undefined, 'Did you mean "status"?'],
      ["GET", "/api/stats/counts?labels.a=1", undefined, 'Did you mean "label.<key>"?'],
      ["GET", "/api/stats/series?label.a=1", undefined, "Use since, until, interval, workflowId."],
      ["GET", "/api/events?type=a", undefined, 'Did you mean "eventType"?'],
      ["GET", "/api/keys?role=admin", undefined, '"role" is not a filter'],
      ["GET", `/api/runs/subscribe?run=0:${id}&status=failed`, undefined, '"status" is not a filter'],
      ["POST", "/api/jobs?status=failed", { action: "delete", filter: {}, dryRun: true }, '"status" is not a filter'],
      ["POST", "/api/jobs", { action: "delete", filter: { tags: ["a"] } }, 'Did you mean "tag"?'],
      ["POST", "/api/jobs", { action: "delete", filter: {}, dry_run: true }, 'Did you mean "dryRun"?'],
      ["POST", "/api/checks", { workflowVersion: "v", filter: { state: [] } }, 'Did you mean "status"?'],
    ];
    for (const [method, path, body, message] of cases) {
      const answer = await setting.shared.request(method, path, { body });
      expect([answer.status, answer.body.message], path).toEqual([400, expect.stringContaining(message)]);
    }
  });

  test.concurrent("bad requests get a 4xx that names the cause", async ({ expect }) => {
    const cases: Array<[string, string, unknown, number, RegExp]> = [
      ["POST", "/api/runs", { workflowId: "nope" }, 404, /nope/],
      ["POST", "/api/runs", '{"workflowId":', 400, /not valid JSON/],
      ["POST", "/api/runs", { workflowId: "order" }, 400, /needs an input/],
      [
        "POST",
        "/api/runs",
        { workflowId: "order", input: { email: "x" } },
        400,
        /input\.email must have the format email/,
      ],
      ["POST", "/api/runs", { workflowId: "order", input: { email: "a@b.co", items: [7] } }, 400, /input\.items\[0\]/],
      ["POST", "/api/runs", { workflowId: "echo", input: 1, inputMeta: { values: ["Date"] } }, 400, /meta/],
      [
        "POST",
        "/api/runs",
        { workflowId: "echo", input: "x".repeat(2 ** 24) },
        413,
        /16777218 bytes; the limit is 16777216/,
      ],
      ["POST", "/api/runs", `{"workflowId":"echo","input":${"[".repeat(9_999)}${"]".repeat(9_999)}}`, 413, /nested/],
      ["POST", "/api/runs", { workflowId: "echo", context: 5 }, 400, /context/],
      ["POST", "/api/runs?wait=soon", { workflowId: "echo" }, 400, /wait/],
      ["GET", "/api/runs?status=done", undefined, 400, /status/],
      ["GET", "/api/runs?limit=1001", undefined, 400, /1001; the limit is 1000/],
      ["GET", "/api/runs?cursor=%25", undefined, 400, /cursor/],
      ["GET", "/api/runs?since=yesterday", undefined, 400, /since/],
      ["GET", "/api/runs?label.a=1&label.a=2", undefined, 400, /labels\.a/],
      ["GET", `/api/runs/${"x".repeat(300)}`, undefined, 404, /no such run/],
      ["GET", "/api/runs/nope/subscribe", undefined, 404, /no such run/],
      ["POST", "/api/runs/nope/resume", {}, 404, /no such run/],
      ["POST", "/api/jobs", { action: "cancel", filter: { workflow: "typo" } }, 400, /workflow/],
      ["POST", "/api/checks", { workflowVersion: "nope" }, 404, /nope/],
    ];
    for (const [method, path, body, status, message] of cases) {
      const answer = await setting.shared.request(method, path, { body });
      expect([answer.status, answer.body.message], `${method} ${path}`).toEqual([
        status,
        expect.stringMatching(message),
      ]);
    }
  });

  test.concurrent("input that only the real schema can judge is let through", async ({ expect }) => {
    const due = "2030-01-01T00:00:00.000Z";
    const input = { email: "a@b.co", items: [{ qty: "2" }], code: " ABC ", due };
    const run = await setting.shared.run("order", input, { inputMeta: { values: { due: ["Date"] } } });
    expect(run).toMatchObject({
      output: { items: [{ qty: 2 }], code: "ABC", due },
      outputMeta: { values: { due: ["Date"] } },
    });
  });

  test.concurrent("fifty simultaneous triggers with one idempotency key make one run", async ({ expect }) => {
    const { shared, ledger } = setting;
    const body = { workflowId: "counted", input: { ledger: ledger.url, name: "once" }, tags: ["once"] };
    const answers = await Promise.all(
      Array.from({ length: 50 }, (_, n) =>
        n % 2
          ? shared.request("POST", "/api/runs", { body, headers: { "idempotency-key": "once" } })
          : shared.request("POST", "/api/runs", { body: { ...body, idempotencyKey: "once" } }),
      ),
    );
    const { id, status } = await shared.ended(answers[0].body.id);
    await indexed(shared, { id, status });
    expect(answers.map(({ status, body }) => [status, body.id])).toEqual(Array(50).fill([200, id]));
    expect(answers.filter(({ body }) => body.created)).toHaveLength(1);
    expect([ledger.count("once"), await listed(shared, "tag=once")]).toEqual([1, [id]]);
  });

  test.concurrent("a batch starts all of its runs in order or none, and only once", async ({ expect }) => {
    const { shared } = setting;
    const runs = ["a", "x".repeat(20_000), "c"].map((input) => ({ workflowId: "echo", input, tags: ["batch"] }));
    const refused = await shared.request("POST", "/api/runs/batch", {
      body: { runs: [...runs, { workflowId: "order" }] },
    });
    expect([refused.status, refused.body.message]).toEqual([400, expect.stringMatching(/^runs\.3: /)]);
    const send = async () =>
      (await shared.request("POST", "/api/runs/batch", { body: { runs }, headers: { "idempotency-key": "b" } })).body
        .runs;
    const first = await send();
    expect(first.map(({ input, omitted }) => input ?? omitted)).toEqual(["a", ["input"], "c"]);
    expect((await send()).map(({ id }) => id)).toEqual(first.map(({ id }) => id));
    await until(async () => (await listed(shared, "tag=batch")).length >= 3);
    expect((await listed(shared, "tag=batch")).sort()).toEqual(first.map(({ id }) => id).sort());
  });

  test.concurrent("ids, labels and tags are only text", async ({ expect }) => {
    const { shared } = setting;
    const odd = `a/b?c#d%25 é😀"'\\`;
    const labels = JSON.parse(`{"__proto__":"x",${JSON.stringify(odd)}:""}`);
    await indexed(shared, await shared.run("echo", "x".repeat(20_000), { runId: odd, labels, tags: [odd] }));
    const text = encodeURIComponent(odd);
    for (const query of [`tag=${text}`, "label.__proto__=x", `label.${text}=`, `runId=${text}&status=completed`]) {
      expect(await listed(shared, query), query).toEqual([odd]);
    }
    const { runs } = await shared.get(`/api/runs?tag=${text}`);
    expect(runs[0].omitted).toEqual(["input", "output"]);
    expect((await shared.get(`/api/runs/${text}/step?address=echo`)).output).toHaveLength(20_000);
    await shared.call("DELETE", `/api/runs/${text}`);
    await until(async () => (await listed(shared, `tag=${text}`)).length === 0);
  });

  test.concurrent("a run's children can be listed", async ({ expect }) => {
    const { id } = await setting.shared.run("parent");
    await until(async () => (await listed(setting.shared, `parent=${id}`)).length >= 2);
    const { runs } = await setting.shared.get(`/api/runs?parent=${id}`);
    expect(runs.map(({ input }) => input).sort()).toEqual([1, 2]);
  });

  test.concurrent("a limited token sees, starts and touches only what is within its limits", async ({ expect }) => {
    const { shared } = setting;
    const theirs = await shared.trigger("gated", "secret", { labels: { user: "bob" }, idempotencyKey: "bobs" });
    const can = ["read", "trigger", "signal", "cancel"];
    const alice = await tokenFor(shared, { can, workflows: ["gated"], labels: { user: "alice" } });
    const own = await alice.post("/api/runs", { workflowId: "gated" });
    expect(own.labels).toEqual({ user: "alice" });
    await until(async () => (await listed(alice)).length > 0);
    expect([
      await listed(alice),
      await listed(alice, "label.user=bob"),
      await listed(alice, "workflowId=echo"),
    ]).toEqual([[own.id], [], []]);
    expect((await alice.get("/api/stats/counts")).total).toBe(1);

    const paths = ["GET ", "GET /steps", "GET /step?address=first", "GET /logs", "GET /journal", "GET /subscribe"];
    for (const line of [
      ...paths,
      "GET /streams/text",
      "POST /signals",
      "POST /events",
      "POST /tokens/t",
      "POST /cancel",
    ]) {
      const [method, path] = line.split(" ");
      const body = method === "POST" ? { name: "go", eventType: "go" } : undefined;
      const ask = async (id: string) => {
        const answer = await alice.request(method, `/api/runs/${id}${path}`, { body });
        return [answer.status, JSON.stringify(answer.body).replaceAll(id, "ID")];
      };
      expect(await ask(theirs.id), line).toEqual(await ask("never-existed"));
      expect((await ask(theirs.id))[0], line).toBe(404);
    }
    for (const extra of [{ workflowId: "echo" }, { labels: { user: "bob" } }, { runId: "mine" }, { priority: 9 }]) {
      expect((await alice.request("POST", "/api/runs", { body: { workflowId: "gated", ...extra } })).status).toBe(403);
    }
    const sameKey = await alice.post("/api/runs", { workflowId: "gated", idempotencyKey: "bobs" });
    expect([sameKey.created, JSON.stringify(sameKey)]).toEqual([true, expect.not.stringContaining(theirs.id)]);

    const blind = await tokenFor(shared, { can: ["trigger", "cancel"] });
    const keyed = { workflowId: "gated", idempotencyKey: "bobs", input: "theirs" };
    expect((await blind.post("/api/runs", keyed)).id).not.toBe(theirs.id);
    expect(await blind.post("/api/runs", keyed)).not.toHaveProperty("input");
    expect(await blind.post(`/api/runs/${theirs.id}/cancel`)).not.toHaveProperty("input");
  });

  test.concurrent("a token's URL completes it once with no key, and a wrong one reveals nothing", async ({
    expect,
  }) => {
    const { shared } = setting;
    const { id } = await shared.trigger("approval");
    await shared.reaches(id, "waiting");
    const { output: url } = await shared.get(`/api/runs/${id}/step?address=url`);
    const post = (to: string, body: unknown) => new Api(to).request("POST", "", { body });
    const wrong = await Promise.all(
      [`${url}0`, url.replace(id, "other"), url.replace(shared.tenant, "other")].map((to) => post(to, "{ never read")),
    );
    expect(wrong.map(({ status, body }) => [status, body])).toEqual(Array(3).fill([404, wrong[0].body]));
    expect((await post(url, "{ not JSON")).status).toBe(400);
    expect((await post(url, { approved: true })).status).toBe(200);
    expect((await post(url, { approved: false })).status).toBe(409);
    expect((await shared.ended(id)).output).toEqual({ approved: true });
  });

  test.concurrent("failures are grouped, and a bulk job resumes a group's runs once each", async ({ expect }) => {
    const { ledger } = setting;
    const tenant = await setting.newTenant();
    const names = Array.from({ length: 30 }, (_, n) => `card_${n}`);
    const failed = await Promise.all(names.map((name) => tenant.run("flaky", { ledger: ledger.url, name })));
    await indexed(tenant, ...failed);
    const { failures } = await tenant.get("/api/stats/failures");
    expect(failures).toMatchObject([{ workflowId: "flaky", count: 30, error: { step: "charge" } }]);
    await tenant.post(`/api/runs/${failed[0].id}/resume`);

    const body = { action: "resume", filter: { failure: failures[0].id } };
    expect(await tenant.post("/api/jobs", { ...body, dryRun: true })).toMatchObject({ status: "preview", total: 30 });
    expect(await tenant.get("/api/jobs")).toEqual({ jobs: [] });
    const create = async () =>
      (await tenant.request("POST", "/api/jobs", { body, headers: { "idempotency-key": "j" } })).body;
    const { id } = await create();
    expect((await create()).id).toBe(id);
    const done = await tenant.get(`/api/jobs/${id}?wait=60s`);
    expect(done).toMatchObject({
      status: "completed",
      total: 30,
      succeeded: 29,
      skipped: 1,
      problems: [{ runId: failed[0].id }],
    });
    expect((await setting.shared.request("GET", `/api/jobs/${id}`)).status).toBe(404);

    await until(async () => (await tenant.get("/api/stats/counts")).counts.completed === 30);
    expect(names.map((name) => [ledger.count(`before ${name}`), ledger.count(name)])).toEqual(Array(30).fill([1, 2]));
    expect((await tenant.get("/api/stats/series")).total).toMatchObject({ created: 60, completed: 30, failed: 30 });
    const deletion = await tenant.post("/api/jobs", { action: "delete", filter: { status: ["failed"] } });
    await tenant.get(`/api/jobs/${deletion.id}?wait=60s`);
    await until(async () => (await tenant.get("/api/stats/counts")).counts.failed === 0);
    expect((await tenant.get("/api/stats/counts")).total).toBe(30);
  });

  test.concurrent("a bulk cancel stops what its filter matches, and an empty list of ids matches nothing", async ({
    expect,
  }) => {
    const { shared } = setting;
    const [doomed, spared] = await Promise.all(
      ["doomed", "spared"].map((tag) => shared.trigger("gated", 0, { tags: [tag] })),
    );
    await indexed(shared, ...(await Promise.all([doomed, spared].map(({ id }) => shared.reaches(id, "waiting")))));
    expect((await shared.post("/api/jobs", { action: "cancel", filter: { runId: [] } })).total).toBe(0);
    expect((await shared.post("/api/jobs", { action: "cancel", filter: { tag: ["doomed"] } })).sample).toEqual([
      doomed.id,
    ]);
    expect([(await shared.ended(doomed.id)).status, (await shared.get(`/api/runs/${spared.id}`)).status]).toEqual([
      "cancelled",
      "waiting",
    ]);
  });

  test.concurrent("a check tells which runs fit new code, and a migration moves only those", async ({ expect }) => {
    const tenant = await setting.newTenant();
    const [fits, diverges, dropped] = await Promise.all([
      tenant.trigger("gated"),
      tenant.trigger("approval"),
      tenant.run("echo"),
    ]);
    await indexed(
      tenant,
      dropped,
      ...(await Promise.all([fits, diverges].map(({ id }) => tenant.reaches(id, "waiting")))),
    );
    const { version } = await tenant.deploy(new URL("./changed.fixture.ts", import.meta.url), { promote: false });
    const { runs } = await tenant.post("/api/checks", { workflowVersion: version });
    expect(Object.fromEntries(runs.map((run) => [run.runId, run]))).toMatchObject({
      [fits.id]: { compatible: true },
      [diverges.id]: { compatible: false, reason: expect.any(String) },
      [dropped.id]: { compatible: false, reason: expect.stringContaining('no workflow "echo"') },
    });
    const { id } = await tenant.post("/api/jobs", { action: "migrate", filter: {}, workflowVersion: version });
    expect(await tenant.get(`/api/jobs/${id}?wait=60s`)).toMatchObject({
      succeeded: 1,
      problems: [{ runId: diverges.id }],
    });
    await until(async () => (await listed(tenant, `version=${version}`)).length > 0);
    expect(await listed(tenant, `version=${version}`)).toEqual([fits.id]);
    await tenant.post(`/api/runs/${fits.id}/signals`, { name: "go" });
    expect((await tenant.ended(fits.id)).output).toBe("new code");
  });

  test.concurrent("an event starts its runs once, and is listed with them", async ({ expect }) => {
    const { shared } = setting;
    const options = { body: { eventType: "signup", payload: "ada" }, headers: { "idempotency-key": "ada" } };
    await shared.request("POST", "/api/events", options);
    await shared.request("POST", "/api/events", options);
    const { events } = await shared.get("/api/events?eventType=signup");
    expect(events).toMatchObject([{ id: "ada", started: [expect.any(String)] }]);
    await until(async () => (await listed(shared, "workflowId=on-signup")).length > 0);
    expect((await shared.ended(events[0].started[0])).output).toBe("ada");
  });

  test.concurrent("a schedule can be paused, resumed and fired", async ({ expect }) => {
    const { shared } = setting;
    const { schedules } = await shared.get("/api/schedules");
    const path = `/api/schedules/${encodeURIComponent(schedules[0].id)}`;
    expect(await shared.post(`${path}/pause`)).toMatchObject({ paused: true, next: [] });
    expect((await shared.post(`${path}/resume`)).next).toHaveLength(5);
    expect((await shared.ended((await shared.post(`${path}/fire`)).id)).output).toBe("tick");
  });
});
