import { randomBytes } from "node:crypto";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { writeIdentityFile } from "@/lib/cli/identity-file";
import { print, printable, report } from "@/lib/cli/output";
import { consoleOrigin } from "@/lib/cli/target";
import { postAsStranger } from "@/lib/client/api-client";
import { parseWebAddress } from "@/lib/common/urls";
import { recallUrl } from "@/lib/server/console-url";
import { openDelivery, type Delivery } from "@/lib/server/sso/client-redirect";
import { CONSOLE_LOGIN_PATH } from "@/lib/server/sso/paths";
import { plainPageResponse } from "@/lib/server/sso/plain-page";
import { LOGIN_MS } from "@/lib/server/sso/protocol/limits";
import { resolveDataDir } from "@/lib/server/store/data-dir";
import { sendToBrowser } from "./browser";
import { listenForBrowser } from "./listener";

interface LoginFlags {
  auth?: string;
  user?: string;
  out?: string;
  ttl?: number;
  bindAddr?: string;
  callback?: string;
  browser?: "none";
}

function bindAddress(text = "127.0.0.1:0"): { host: string; port: number } {
  const [, host, port] = /^(\[[^\]]+\]|[^:]*):(\d{1,5})$/.exec(text) ?? [];
  if (host === undefined || Number(port) > 65535)
    throw new CommandError("--bind-addr takes HOST:PORT, such as 127.0.0.1:8000", EXIT.usage);
  return { host: host || "0.0.0.0", port: Number(port) };
}

function callbackOrigin(text: string): string {
  const url = parseWebAddress(text);
  if (url && [`${url.origin}/`, `${url.origin}/callback`].includes(url.href)) return url.origin;
  throw new CommandError("--callback takes a host with no path, such as https://remote.example.com", EXIT.usage);
}

async function receive(origin: string, flags: LoginFlags): Promise<Delivery> {
  const [bind, key] = [bindAddress(flags.bindAddr), randomBytes(32)];
  const callback = flags.callback && callbackOrigin(flags.callback);
  let deliver!: (delivery: Delivery) => void;
  const delivered = new Promise<Delivery>((resolve) => (deliver = resolve));

  const listener = await listenForBrowser(bind, async ({ url }) => {
    const delivery = await openDelivery(new URL(url).searchParams.get("response") ?? "", key);
    if (!delivery)
      return plainPageResponse(400, { title: "This is not the login that the command waits for", paragraphs: [] });
    deliver(delivery);
    return "error" in delivery
      ? plainPageResponse(403, { title: "You are not signed in", paragraphs: delivery.error.split("\n") })
      : plainPageResponse(200, {
          title: "You are signed in",
          paragraphs: ["You can close this tab, and go back to the terminal."],
        });
  }).catch((cause: Error) => {
    throw new CommandError(`cannot listen for the browser: ${cause.message}`, EXIT.failed, { cause });
  });
  const timer = setTimeout(deliver, LOGIN_MS, { error: "the browser did not come back within 10 minutes" });
  // Ending in good order removes the identity file's draft.
  const interrupt = (): void => deliver({ error: "the login was interrupted" });
  process.once("SIGINT", interrupt);
  try {
    const host = ["0.0.0.0", "[::]"].includes(bind.host) ? "127.0.0.1" : bind.host;
    const { redirect_url: link } = await postAsStranger<{ redirect_url: string }>(new URL(CONSOLE_LOGIN_PATH, origin), {
      redirect_url: `${callback || `http://${host}:${listener.port}`}/callback?secret_key=${key.toString("hex")}`,
      connector_id: flags.auth,
      login_hint: flags.user,
      ttl_ms: flags.ttl,
    });
    if (flags.bindAddr) report(`Listening on ${bind.host}:${listener.port}`);
    sendToBrowser(link, flags.browser);
    return await delivered;
  } finally {
    clearTimeout(timer);
    process.off("SIGINT", interrupt);
    await listener.close();
  }
}

export async function logIn(flags: LoginFlags, command: Command): Promise<void> {
  if (flags.callback && !flags.bindAddr) throw new CommandError("--callback needs --bind-addr", EXIT.usage);
  if (flags.auth === "local")
    throw new CommandError(
      "a local account gets its identity from API tokens in the console, or from `gatehouse auth sign`",
      EXIT.usage,
    );
  const { addr, identity, dataDir: givenDir } = command.optsWithGlobals<Record<string, string | undefined>>();
  const dataDir = resolveDataDir(givenDir);
  const origin = consoleOrigin(addr ?? (await recallUrl(dataDir)));

  async function obtainToken(): Promise<string> {
    const delivery = await receive(origin, flags);
    if ("error" in delivery) throw new CommandError(delivery.error, EXIT.failed);
    report(printable(`Logged in as ${delivery.user}, with ${delivery.roles.join(", ")}, until ${delivery.expires}`));
    return delivery.token;
  }

  const named = flags.out ?? identity;
  if (named === "-") return print(await obtainToken());
  if (named === undefined) await mkdir(dataDir, { recursive: true, mode: 0o700 });
  const out = named ?? join(dataDir, "identity");
  await writeIdentityFile(out, obtainToken);
  print(`The credentials have been written to ${out}\nUse them with --addr ${origin} --identity ${out}`);
}
