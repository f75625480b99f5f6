import { gunzipSync } from "node:zlib";
import { Agent, request } from "undici";
import { createAccount, PASSWORD } from "@/e2e/support/accounts";
import { postAction } from "@/e2e/support/actions";
import type { RunningServer } from "@/e2e/support/server";
import type { Visit } from "./visits";

/** Asks as a browser does: with a session's cookie, for gzip, on connections that stay open. */
export interface Browsers {
  /** Gives the milliseconds until the last byte. */
  time(visit: Visit): Promise<number>;
  /** Throws if the page is an error's, which can come with a status of 200 once streaming has begun. */
  check(visit: Visit): Promise<void>;
  close(): Promise<void>;
}

async function signIn(server: RunningServer, name: string, role: string): Promise<string> {
  // A store that was kept has the account of the run before.
  if (!new RegExp(`^${name}\\s`, "m").test(await server.cli(["users", "ls"])))
    await createAccount(server, name, [role]);
  const response = await postAction(server.url, "signInAction", { name, password: PASSWORD });
  return response.headers.getSetCookie()[0]!.split(";")[0]!;
}

export async function openBrowsers(server: RunningServer): Promise<Browsers> {
  const cookies = {
    admin: await signIn(server, "bench", "gatehouse-admin"),
    participant: await signIn(server, "user7", "access"),
    stranger: "",
  };
  const dispatcher = new Agent();
  let count = 0;

  async function send({ path, body, sender }: Visit): Promise<{ bytes: ArrayBuffer; gzipped: boolean }> {
    const number = String(100 + ((count++ * 7) % 900));
    const response = await request(server.url + path.replaceAll("#", number), {
      dispatcher,
      method: body ? "POST" : "GET",
      body: body?.replaceAll("#", number),
      headers: { cookie: cookies[sender ?? "admin"], accept: "application/gzip, */*", "accept-encoding": "gzip" },
    });
    const bytes = await response.body.arrayBuffer();
    if (response.statusCode !== 200) throw new Error(`${path} answered ${response.statusCode}`);
    return { bytes, gzipped: response.headers["content-encoding"] === "gzip" };
  }

  return {
    async time(visit) {
      const started = performance.now();
      await send(visit);
      return performance.now() - started;
    },
    async check(visit) {
      const { bytes, gzipped } = await send(visit);
      const text = (gzipped ? gunzipSync(bytes) : Buffer.from(bytes)).toString();
      if (/:E\{\\"digest/.test(text)) throw new Error(`${visit.path} shows an error:\n${server.output()}`);
    },
    close: () => dispatcher.close(),
  };
}
