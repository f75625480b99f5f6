import { connect, createServer, type Socket } from "node:net";
import { onTestFinished } from "vitest";
import { listenOnLoopback } from "@/lib/testing/loopback";

/** Stands between the running test and its database, as a network that can lose packets without a word. */
export async function startRelay(databaseUrl: string) {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const sockets = new Set<Socket>();
  let passing = true;
  const server = createServer({ allowHalfOpen: true }, (near) => {
    sockets.add(near.on("error", () => {}));
    if (!passing) return;
    const far = connect({ ...target, allowHalfOpen: true });
    sockets.add(far.on("error", () => {}));
    near.pipe(far).pipe(near);
  });
  const port = await listenOnLoopback(server);
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  url.host = `127.0.0.1:${port}`;
  return {
    url: url.href,
    /** The connections that are open stay silent for ever, and so do those made before `mend`. */
    cut() {
      passing = false;
      for (const socket of sockets) socket.unpipe().pause();
    },
    mend: () => void (passing = true),
  };
}
