import { mkdirSync } from "node:fs";
import { standInCluster } from "@/lib/server/cluster/testing/stand-in";
import { startServer } from "./server";
import { expect, test } from "./test";

/** A test whose server is linked to a stand-in cluster, and has pulled from it. */
export const linked = test.extend<{ cluster: ReturnType<typeof standInCluster> }>({
  cluster: async ({ browserName }, provide, testInfo) => {
    const folder = testInfo.outputPath(`${browserName}-cluster`);
    mkdirSync(folder, { recursive: true });
    await provide(standInCluster(folder));
  },
  server: async ({ cluster }, provide) => {
    const server = await startServer(["--tctl", cluster.program, "--pull-interval", "1h"]);
    await expect.poll(() => server.cli(["cluster", "status"]), { timeout: 60_000 }).toMatch(/Connection\s+healthy/);
    await provide(server);
    await server.stop();
  },
});
