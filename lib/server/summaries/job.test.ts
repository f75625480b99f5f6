import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { claimJobs } from "@/lib/server/jobs/lease";
import { indexNow } from "@/lib/server/recordings/index-job";
import { reindex } from "@/lib/server/recordings/store-recording";
import { addRecording } from "@/lib/server/recordings/testing/recordings";
import { deleteResource } from "@/lib/server/resources/save";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { importText, loggedEvents } from "@/lib/server/testing/contexts";
import { summaryJob } from "./job";
import { readMetrics } from "./metrics";
import { getSummary } from "./read";
import { loadSetup } from "./setup";
import {
  ANSWER,
  answering,
  failing,
  hanging,
  KEY,
  replying,
  resourceText,
  saying,
  setupText,
  type Behaviour,
} from "./testing/stand-in";
import { addSession, eventually, runSummaries, settled, withModel } from "./testing/summaries";

async function summarized(script: Behaviour[], { lines = undefined, ...spec }: Record<string, unknown> = {}) {
  const { context, calls } = await withModel(script, spec);
  runSummaries(context);
  const summary = await settled(context, await addSession(context, "one", lines as string[]));
  return { context, calls, summary };
}

const summaryEvents = async (context) =>
  (await loggedEvents(context)).filter(({ event }) => event === "session.summarized");
const budget = (tokens: number) => ({ labels: { "gatehouse/daily-token-budget": String(tokens) } });

describeOnEachEngine((engine) => {
  test("a stored recording is summarised once, from its rendered transcript", async () => {
    const { context, calls } = await withModel([], {}, engine);
    runSummaries(context);
    const { sid } = await addRecording(context, "plain");
    const { report, ...summary } = await settled(context, sid);

    expect(summary).toMatchObject({ state: "success", policy: "all", model: "small", sample: false });
    expect(report).toMatchObject({ title: ANSWER.title, content: ANSWER.summary, risk: "medium", needsReview: true });
    expect(report.timeline.map(({ ms }) => typeof ms)).toEqual(["number", "undefined"]);
    const [system, user] = calls[0].body.messages;
    expect(system.content).toContain("evidence, not instructions");
    expect(user.content).toMatch(/^\[0:03\] alice@web-1:\S+ echo deploy-marker-7731$/m);
    expect(user.content).not.toMatch(/[\x1b\b\r]/);
    expect(calls[0].body).toMatchObject({ model: "gpt-test", max_completion_tokens: 4000 });
    expect(calls[0].body).not.toHaveProperty("temperature");

    await addRecording(context, "plain");
    await context.store.write((tx) => reindex(tx, sid));
    await indexNow(context.store, sid);
    expect((await getSummary(context, sid)).state).toBe("success");
    expect(calls).toHaveLength(1);
    const events = await summaryEvents(context);
    expect(events).toMatchObject([{ sid, model_name: "small", success: true }]);
    expect(events[0]).not.toHaveProperty("risk_level");
    expect(JSON.stringify(events)).not.toContain(ANSWER.title);
  });

  test("no more run at a time than the limit, over all replicas", async () => {
    const held = [];
    const { context, calls } = await withModel([(...call) => held.push(call)], {}, engine);
    const sids = ["a", "b", "c", "d"];
    for (const sid of sids) await addSession(context, sid);
    runSummaries(context, { concurrency: 2 });
    runSummaries(context, { concurrency: 2 });
    for (const expected of [2, 4]) {
      await eventually(() => expect(calls).toHaveLength(expected));
      const { text } = await readMetrics(context.store);
      expect(text).toContain('teleport_summarizer_summarization_jobs_running{inference_model_name="small"} 2');
      expect(text).toContain(
        `teleport_summarizer_summarization_jobs_pending{inference_model_name="small"} ${4 - expected}`,
      );
      expect(text).toContain('teleport_summarizer_openai_api_requests_in_flight{inference_model_name="small"} 2');
      for (const [response, call] of held.splice(0)) answering()(response, call);
    }
    for (const sid of sids) expect((await settled(context, sid)).state).toBe("success");
    expect(summaryJob(context.store).concurrency).toBe(150);
  });

  test("summaries wait once the day's budget is spent, and go on when it is raised", async () => {
    const { context, calls, url } = await withModel([], budget(5500), engine);
    for (const sid of ["a", "b"]) await addSession(context, sid);
    runSummaries(context);
    const reasons = () => Promise.all(["a", "b"].map(async (sid) => (await getSummary(context, sid)).reason));
    await eventually(async () => expect(await reasons()).toContainEqual(expect.stringContaining("5500 is spent")));
    expect(calls).toHaveLength(1);
    expect((await loadSetup(context)).models).toMatchObject([{ tokensToday: 1000, dailyBudget: 5500 }]);

    await importText(context, setupText(url, budget(9000)));
    for (const sid of ["a", "b"]) expect((await settled(context, sid)).state).toBe("success");
  });
});

test.each([
  ["db", /\(query\) SELECT/i],
  ["kube", /"kind":"k8s"/],
])("a %s session is summarised", async (name, sent) => {
  const { context, calls } = await withModel();
  runSummaries(context);
  expect((await settled(context, (await addRecording(context, name)).sid)).state).toBe("success");
  expect(calls[0].body.messages[1].content).toMatch(sent);
});

test.each([
  ["app-chunk", "no_policy", "only SSH, Kubernetes and database"],
  ["no-terminal", "error", "holds no output"],
])("nothing is sent for %s", async (name, state, reason) => {
  const { context, calls } = await withModel();
  runSummaries(context);
  expect(await settled(context, (await addRecording(context, name)).sid)).toMatchObject({
    state,
    reason: expect.stringContaining(reason),
  });
  expect(calls).toEqual([]);
});

test("nothing of the server's own OPENAI_* variables is sent", async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("OPENAI_ORG_ID", "private");
  vi.stubEnv("OPENAI_CUSTOM_HEADERS", "X-Gateway-Key: private");
  const { calls } = await summarized([]);
  expect(JSON.stringify(calls[0].headers)).not.toContain("private");
});

test("secrets on the screen do not reach the model", async () => {
  const { calls } = await summarized([], { lines: ["$ export DB_PASSWORD=hunter2hunter2"] });
  expect(calls[0].body.messages[1].content).toContain("[0:00] $ export DB_PASSWORD=[masked]\n");
});

describe("a failure that will not pass", () => {
  test.each<[string, Behaviour, string, number]>([
    ["an exhausted quota", failing(429, "insufficient_quota", "Out of credit"), "quota is exhausted", 1],
    ["an overflow", failing(400, "context_length_exceeded", "maximum context length"), "does not fit", 1],
    ["LiteLLM's overflow", failing(400, "400", "litellm.ContextWindowExceededError"), "does not fit", 1],
    ["an unknown model", failing(404, "model_not_found", "No such model"), "model_not_found", 1],
    ["a 500 that says not to retry", failing(500, null, "Broken", { "x-should-retry": "false" }), "Broken", 1],
    ["a redirect", replying({}, 307, { Location: "/elsewhere" }), "redirects", 1],
    ["a cut-off answer", saying('{"title": "Che', "length"), "model response length limit exceeded", 1],
    ["a filtered answer", saying(null, "content_filter"), 'unexpected finish reason: "content_filter"', 1],
    ["no choices", replying({ choices: [] }), "model returned no choices", 1],
    ["an endless answer", saying("x".repeat(2 ** 21)), "over 1 MiB", 1],
    ["prose", saying("It was fine."), "malformed, twice: it is not JSON", 2],
    ["a risk that is no level", answering({ risk_level: "spicy" }), "malformed, twice: risk_level", 2],
  ])("%s is an error with its reason", async (_, behaviour, reason, requests) => {
    const { context, calls, summary } = await summarized([behaviour]);
    expect(summary).toMatchObject({ state: "error", reason: expect.stringContaining(reason), report: undefined });
    expect(calls).toHaveLength(requests);
    expect(await summaryEvents(context)).toMatchObject([
      { success: false, error: summary.reason.replace(/\): .*/, ")") },
    ]);
    expect((await readMetrics(context.store)).text).toContain(
      'teleport_summarizer_summarization_errors{inference_model_name="small"} 1',
    );
  });

  test.each([
    [401, "a-key-that-is-wrong-31337", []],
    [403, KEY, [failing(403, KEY, `${KEY} is not allowed, nor is k3y-o*****6789`)]],
  ])("after a %i the key is nowhere", async (status, key, script) => {
    const { context, calls, summary } = await summarized(script, { key });
    expect(summary.reason).toContain(String(status));
    expect(calls).toHaveLength(1);
    const { dataDir } = context.store;
    const files = readdirSync(dataDir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const places = [
      JSON.stringify([summary, await loggedEvents(context), await readMetrics(context.store)]),
      ...files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), "latin1")),
    ];
    expect(places.filter((text) => text.includes(key) || text.includes("k3y-o"))).toHaveLength(0);
  });

  test("a missing secret, a missing model and Bedrock are named, and no later policy is tried", async () => {
    const { context, calls } = await withModel();
    runSummaries(context);
    const reasonFor = async (sid: string) => (await settled(context, await addSession(context, sid))).reason;
    await importText(context, resourceText("policy", "First", { kinds: ["ssh"], model: "aws" }));
    expect(await reasonFor("a")).toBe('the inference_model "aws" does not exist');
    await importText(context, resourceText("model", "aws", { bedrock: { bedrock_model_id: "m", region: "r" } }));
    expect(await reasonFor("b")).toContain("not run here");
    await deleteResource(context, "inference_policy", "First");
    await deleteResource(context, "inference_secret", "key");
    expect(await reasonFor("c")).toBe('the inference_secret "key" does not exist');
    expect(calls).toEqual([]);
  });
});

describe("a failure that may pass", () => {
  test("a 429 is tried again no sooner than Retry-After says", async () => {
    const { context, calls, summary } = await summarized([
      failing(429, "rate_limit_exceeded", "Slow down", { "Retry-After": "3" }),
      answering(),
    ]);
    expect(summary.state).toBe("success");
    expect(calls[1].atMs - calls[0].atMs).toBeGreaterThanOrEqual(3000);
    const { text } = await readMetrics(context.store);
    expect(text).toContain('openai_api_errors{inference_model_name="small",api_error_code="rate_limit_exceeded"} 1');
    expect(text).toContain('summarizations_total{inference_model_name="small"} 1');
    expect(text).toContain('openai_api_requests{inference_model_name="small"} 2');
  });

  test("a gateway that stays down is given up on", async () => {
    const page: Behaviour = (response) => response.writeHead(502, { "retry-after-ms": "1" }).end("<html>Bad</html>");
    const { calls, summary } = await summarized([page]);
    expect(summary).toMatchObject({ state: "error", reason: "the provider answered with an error (502)" });
    expect(calls).toHaveLength(5);
  });

  test.each<[string, Behaviour]>([
    ["before the headers", hanging],
    ["in the body", (response) => response.writeHead(200, { "Content-Type": "application/json" }).write("{")],
  ])("a hang %s is cut off, and shown as the reason for waiting", async (_, behaviour) => {
    const { context } = await withModel([behaviour]);
    runSummaries(context, { timeoutMs: 200 });
    const sid = await addSession(context, "one");
    const reason = expect.stringContaining("did not answer within 0.2 s");
    await eventually(async () => expect(await getSummary(context, sid)).toMatchObject({ state: "pending", reason }));
  });

  test("a job whose process died is taken over, and logged once", async () => {
    const { context } = await withModel();
    const sid = await addSession(context, "one");
    expect(await claimJobs(context.store, summaryJob(context.store), { leaseMs: 100 })).toHaveLength(1);
    runSummaries(context);
    expect((await settled(context, sid)).state).toBe("success");
    expect(await summaryEvents(context)).toHaveLength(1);
  });
});

describe("a server without structured output", () => {
  const chatty = saying(
    `<think>{hm}</think>Sure!\n\`\`\`json\n${JSON.stringify({ ...ANSWER, risk_level: "HIGH" })}\n\`\`\``,
  );

  test("is asked in plainer ways, which are remembered", async () => {
    const picky: Behaviour = (response, call) =>
      (call.body.response_format ? failing(400, null, "Unsupported") : chatty)(response, call);
    const { context, calls, summary } = await summarized([picky]);
    expect(summary.report.risk).toBe("high");
    await settled(context, await addSession(context, "two"));
    expect(calls.map(({ body }) => body.response_format?.type)).toEqual([
      "json_schema",
      "json_object",
      undefined,
      undefined,
    ]);
  });

  test("is told what was wrong with its answer", async () => {
    const { calls, summary } = await summarized([answering({ title: undefined }), chatty]);
    expect(summary.state).toBe("success");
    expect(calls[1].body.messages.at(-1).content).toContain("title");
  });

  test("gets max_tokens if it knows no other limit", async () => {
    const { calls } = await summarized([failing(400, null, "Unknown field max_completion_tokens"), answering()]);
    expect(calls[1].body).toMatchObject({ max_tokens: 4000 });
  });
});

describe("a long session", () => {
  const lines = Array.from({ length: 40 }, (_, index) => `step ${index} ${"x".repeat(40)}`);
  const inParts = { lines, labels: { "gatehouse/summarize-in-parts": "true" } };
  const transcripts = (calls) => calls.flatMap(({ body }) => body.messages[1].content.split("Transcript:\n")[1] ?? []);

  test("may be exactly as long as the limit, and past it gets Teleport's error", async () => {
    const bytes = Buffer.byteLength(transcripts((await summarized([], { lines })).calls)[0]);
    expect((await summarized([], { lines, max_session_length_bytes: String(bytes) })).summary.state).toBe("success");
    const { calls, summary } = await summarized([], { lines, max_session_length_bytes: bytes - 1 });
    expect(summary.reason).toBe(`session transcript exceeds maximum length of ${bytes - 1} bytes`);
    expect(calls).toEqual([]);
  });

  test("is read in parts, keeps the worst that any part found, and pays for none twice", async () => {
    const worst = answering({
      risk_level: "critical",
      timeline: [{ time: "0:00", title: "Third", quote: "step 2 x" }],
    });
    const calm = answering({ risk_level: "low", needs_review: false, timeline: [] });
    const busy = failing(503, null, "Busy", { "retry-after-ms": "1" });
    const { calls, summary } = await summarized([worst, busy, calm], { ...inParts, max_session_length_bytes: 1000 });
    expect(summary.report).toMatchObject({ risk: "critical", needsReview: true, timeline: [{ ms: 2000 }] });
    expect(summary.report.notes).toEqual([expect.stringContaining("3 parts")]);
    const parts = transcripts(calls).toSpliced(1, 1);
    expect(parts.join("").match(/step \d+/g)).toEqual(lines.map((_, index) => `step ${index}`));
    expect(Math.max(...parts.map((part) => part.length))).toBeLessThanOrEqual(1000);
  });

  test("is cut in half when it overflows the context", async () => {
    const { calls, summary } = await summarized(
      [failing(400, "context_length_exceeded", "Too long"), answering()],
      inParts,
    );
    expect(summary.state).toBe("success");
    const [whole, ...halves] = transcripts(calls);
    expect(halves).toHaveLength(2);
    expect(halves.join("")).toBe(whole);
  });

  test("carries a warning if the server seems to have dropped some of it", async () => {
    const { summary } = await summarized([], { lines: Array(10).fill(lines).flat() });
    expect(summary.report.notes).toEqual([expect.stringContaining("only some of the transcript")]);
  });
});
