import { startServer, type RunningServer } from "./server";
import { test } from "./test";

/** For a file whose tests start servers of their own. Each clean-up runs after its test, the latest first. */
export function ownServers() {
  const cleanUps: (() => unknown)[] = [];
  test.afterEach(async () => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  });
  async function start(...args: Parameters<typeof startServer>): Promise<RunningServer> {
    const server = await startServer(...args);
    cleanUps.push(server.stop);
    return server;
  }
  return { start, cleanUps };
}
