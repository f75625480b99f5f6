// Decoding, indexing, seeking and searching recordings, on SQLite. BENCH_PARTS=play,seek,search picks some of them.
import { spawnSync } from "node:child_process";
import { mkdtempSync, openAsBlob, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { apiAs } from "@/e2e/support/accounts";
import { startServer, type RunningServer } from "@/e2e/support/server";
import { findChromium } from "@/scripts/chromium";
import { run } from "@/scripts/run";
import { measureCommand } from "./support/command";
import { elapsedMs, percentile, report } from "./support/measure";
import { benchSid, writeFlood, writeShortSessions } from "./support/recordings";

const JUST_INFLATE = `
  const file = require("node:fs").readFileSync(process.argv[1]);
  for (let at = 0; at < file.length; ) {
    const end = at + 24 + Number(file.readBigUInt64BE(at + 8));
    require("node:zlib").gunzipSync(file.subarray(at + 24, end));
    at = end;
  }`;

const folder = mkdtempSync(join(tmpdir(), "gatehouse-bench-"));

async function play(): Promise<void> {
  const path = join(folder, "play.tar");
  await writeFlood(path, 1, 100);
  const [inflating, playing]: [number[], ReturnType<typeof measureCommand>[]] = [[], []];
  for (let round = 0; round < 7; round++) {
    inflating.push(await elapsedMs(() => spawnSync(process.execPath, ["-e", JUST_INFLATE, path])));
    playing.push({ ...measureCommand(["play", path, "--format", "json"]), stdout: "" });
  }
  const [inflateMs, playMs] = [
    percentile(inflating, 50),
    percentile(
      playing.map(({ seconds }) => seconds * 1000),
      50,
    ),
  ];
  report("Node inflating 100 MB of output, median", inflateMs, "ms");
  report("play --format json of it, median", playMs, "ms");
  report("the one over the other", playMs / inflateMs, "times", { atMost: 1.3 });
  report("its memory", Math.max(...playing.map(({ peakMb }) => peakMb)), "MB", { atMost: 200 });
  await writeFlood(path, 1, 500);
  report("its memory for 500 MB of output", measureCommand(["play", path, "--format", "json"]).peakMb, "MB", {
    atMost: 200,
  });
}

async function fetchPage(server: RunningServer, token: string, path: string): Promise<string> {
  const response = await fetch(server.url + path, { headers: { Authorization: `Bearer ${token}` }, redirect: "error" });
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response.text();
}

async function seekInBrowser(server: RunningServer, token: string, sid: string): Promise<void> {
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--no-proxy-server"] });
  try {
    const page = await browser.newPage({ extraHTTPHeaders: { Authorization: `Bearer ${token}` } });
    const firstFrames: number[] = [];
    for (let visit = 0; visit < 5; visit++) {
      await page.goto(`${server.url}/recordings`);
      await page.locator("html[data-hydrated]").waitFor();
      firstFrames.push(Number(await page.evaluate(untilDrawn(`document.querySelector('a[href$="${sid}"]').click()`))));
    }
    report("first frame after a click in the list, median", percentile(firstFrames, 50), "ms", { atMost: 500 });
    await page.getByRole("button", { name: "Pause" }).click();
    const seeks: number[] = [];
    for (let step = 1; step <= 40; step++) {
      const seek = `const slider = document.querySelector("[type=range]");
        Reflect.set(HTMLInputElement.prototype, "value", slider.max * ${(step * 0.618) % 1}, slider);
        slider.dispatchEvent(new Event("input", { bubbles: true }))`;
      seeks.push(Number(await page.evaluate(untilDrawn(seek))));
    }
    report("a seek, median of 40", percentile(seeks, 50), "ms");
    report("a seek, slowest", Math.max(...seeks), "ms", { atMost: 500 });
  } finally {
    await browser.close();
  }
}

/** A script for the page: how long after `action` the player is at rest with other text on screen. */
function untilDrawn(action: string): string {
  return `(async () => {
    const text = () => document.querySelector("[aria-busy=false] .xterm-rows")?.textContent.trim();
    const [before, started] = [text(), performance.now()];
    ${action};
    while (!text() || text() === before) await new Promise(requestAnimationFrame);
    return performance.now() - started;
  })()`;
}

async function seek(server: RunningServer): Promise<void> {
  const { token, api } = await apiAs(server, "bench", ["gatehouse-admin"]);
  const [path, sid] = [join(folder, "seek.tar"), benchSid(2)];
  await writeFlood(path, 2, 200);
  await fetchPage(server, token, "/recordings");
  const [pages, started] = [[] as number[], performance.now()];
  const upload = api("/sessions/import", { method: "POST", body: await openAsBlob(path) });
  for (let state = ""; state !== "ready";) {
    pages.push(await elapsedMs(() => fetchPage(server, token, "/recordings")));
    await new Promise((resolve) => setTimeout(resolve, 200));
    ({ state } = (await (await api(`/sessions/${sid}`)).json()) as { state: string });
    if (state === "failed") throw new Error(`The recording could not be indexed:\n${server.output()}`);
  }
  await upload;
  report("upload and index 200 MB of output", (performance.now() - started) / 1000, "s");
  report("the list meanwhile, median", percentile(pages, 50), "ms");
  report("the list meanwhile, 99th percentile", percentile(pages, 99), "ms", { atMost: 500 });
  report(
    "search it for one line",
    await elapsedMs(() => fetchPage(server, token, "/recordings?q=line%3D1234567")),
    "ms",
  );
  await seekInBrowser(server, token, sid);
}

async function search(server: RunningServer): Promise<void> {
  const many = mkdtempSync(join(folder, "many-"));
  await writeShortSessions(many, 10_000);
  report("import 10,000 recordings", (await elapsedMs(() => server.cli(["recordings", "import", many]))) / 1000, "s");
  const askers = {
    "an auditor": await apiAs(server, "bench", ["auditor"]),
    "the access role": await apiAs(server, "user7", ["access"]),
  };
  for (const [who, { token }] of Object.entries(askers)) {
    for (const query of ["", "shred -u", "systemctl status", "req=abc1", "no such text", "ls"]) {
      const samples: number[] = [];
      for (let visit = 0; visit < 9; visit++)
        samples.push(
          await elapsedMs(() => fetchPage(server, token, `/recordings?${new URLSearchParams({ q: query })}`)),
        );
      report(`${query ? `search "${query}"` : "the list"} as ${who}, median`, percentile(samples, 50), "ms", {
        atMost: 200,
      });
    }
  }
}

const wanted = (part: string): boolean => process.env.BENCH_PARTS?.split(",").includes(part) ?? true;

try {
  if (wanted("play")) await play();
  for (const [name, part] of Object.entries({ seek, search })) {
    if (!wanted(name)) continue;
    run("npm", ["run", "--silent", "build", "web"]);
    const server = await startServer();
    await part(server).finally(() => server.stop());
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
