// The console's own pages over HTTP, on a fleet of 1,000 roles, 1,000 users and 10,000 nodes in SQLite.
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { apiAs } from "@/e2e/support/accounts";
import { startServer } from "@/e2e/support/server";
import type { UploadPreview } from "@/lib/server/resources/upload-tasks";
import { run } from "@/scripts/run";
import { makeFleet } from "./support/fleet";
import { elapsedMs, percentile, report } from "./support/measure";

const PAGES = [
  "/",
  "/resources/node",
  "/resources/node?page=200&sort=-updatedAt",
  "/resources/node?q=env%3Dprod",
  "/resources/role",
  "/compare",
];
const VISITS = 15;

run("npm", ["run", "--silent", "build", "web"]);
const { roles, users, nodes } = makeFleet();
const server = await startServer();
try {
  const { token } = await apiAs(server, "bench", ["gatehouse-admin"]);
  const request = async (path: string, init?: RequestInit): Promise<string> => {
    const response = await fetch(server.url + path, {
      ...init,
      headers: { Authorization: `Bearer ${token}` },
      redirect: "error",
    });
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
    return response.text();
  };

  const body = new FormData();
  for (const path of [roles, users, nodes]) body.append("file", new File([readFileSync(path)], path));
  const upload = (path: string): Promise<string> => request(path, { method: "POST", body });
  // Next loads a route's code on its first request.
  await request("/import/preview", { method: "POST", body: new FormData() });

  let importing = true;
  const waits = (async () => {
    const samples: number[] = [];
    for (; importing; await setTimeout(50)) samples.push(await elapsedMs(() => request("/readyz")));
    return samples;
  })();
  try {
    let preview: UploadPreview | undefined;
    report(
      "preview the import",
      await elapsedMs(async () => (preview = JSON.parse(await upload("/import/preview")))),
      "ms",
    );
    report("import", await elapsedMs(() => upload(`/import/apply?fingerprint=${preview?.plan?.fingerprint}`)), "ms");
  } finally {
    importing = false;
  }
  report("slowest answer to another request meanwhile", Math.max(...(await waits)), "ms");

  for (const path of PAGES) {
    const samples: number[] = [];
    for (let visit = 0; visit < VISITS; visit++) samples.push(await elapsedMs(() => request(path)));
    report(`${path}, median`, percentile(samples, 50), "ms");
  }
} finally {
  await server.stop();
}
