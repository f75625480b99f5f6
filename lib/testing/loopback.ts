import { once } from "node:events";
import { createServer, type AddressInfo, type Server } from "node:net";

/** Listens on a free port of 127.0.0.1, and gives that port. */
export async function listenOnLoopback(server: Server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

/** For another program. It is below the range that the system hands out, so nothing else gets it while that is down. */
export async function unusedPort(): Promise<number> {
  const server = createServer().listen(20_000 + Math.floor(Math.random() * 10_000), "127.0.0.1");
  if (!(await once(server, "listening").catch(() => false))) return unusedPort();
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
