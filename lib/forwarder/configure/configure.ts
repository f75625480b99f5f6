import { lookup } from "node:dns/promises";
import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { ForwarderError, messageOf } from "@/lib/forwarder/errors";
import { replaceFile } from "@/lib/forwarder/state/files";
import { issueAuthority, issueLeaf, toPem, type KeyOptions } from "./certificates";
import { fluentConf, HANDLER_USER, ROLE_YAML, settingsToml } from "./templates";

export interface Layout {
  directory: string;
  /** What the three pairs of files are called, without `.crt` and `.key`. */
  names: Record<"ca" | "server" | "client", string>;
}

export interface Setup extends Layout, KeyOptions {
  addr: string;
  dnsNames: string[];
  /** By default, what the names resolve to. */
  ips?: string[];
  passphrase: string;
}

type FileName = `${keyof Layout["names"]}${"Cert" | "Key"}` | "role" | "fluent" | "settings";

export function filesOf({ directory, names: { ca, server, client } }: Layout): Record<FileName, string> {
  const at = (name: string): string => resolve(directory, name);
  return {
    caCert: at(`${ca}.crt`),
    caKey: at(`${ca}.key`),
    serverCert: at(`${server}.crt`),
    serverKey: at(`${server}.key`),
    clientCert: at(`${client}.crt`),
    clientKey: at(`${client}.key`),
    role: at(`${HANDLER_USER}-role.yaml`),
    fluent: at("fluent.conf"),
    settings: at(`${HANDLER_USER}.toml`),
  };
}

/** A name that is only known inside a container's network has none here, and needs none. */
async function addressesOf(names: string[]): Promise<string[]> {
  const found = await Promise.all(names.map((name) => lookup(name, { all: true }).catch(() => [])));
  return found.flat().map(({ address }) => address);
}

/** Writes all that a forwarder and its Fluentd need, for the owner's eyes only. */
export async function configure(setup: Setup): Promise<void> {
  const { directory, dnsNames, passphrase, addr } = setup;
  try {
    mkdirSync(directory, { recursive: true, mode: 0o700 });
  } catch (cause) {
    throw new ForwarderError("usage", `cannot use ${directory} as a directory: ${messageOf(cause)}`, { cause });
  }
  const hosts = [...new Set([...dnsNames, ...(setup.ips ?? (await addressesOf(dnsNames)))])];
  const authority = await issueAuthority(setup);
  const leaves = await Promise.all([
    issueLeaf(authority, { name: "Server", usage: "serverAuth", hosts }, setup),
    issueLeaf(authority, { name: "Client", usage: "clientAuth", hosts }, setup),
  ]);
  const [ca, server, client] = [toPem(authority), toPem(leaves[0], passphrase), toPem(leaves[1])];

  const files = filesOf(setup);
  const places = { storage: resolve(directory, "storage"), identity: resolve(directory, "identity") };
  const texts: Record<FileName, string> = {
    caCert: ca.cert,
    caKey: ca.key,
    serverCert: server.cert,
    serverKey: server.key,
    clientCert: client.cert,
    clientKey: client.key,
    role: ROLE_YAML,
    fluent: fluentConf({ ca: files.caCert, cert: files.serverCert, key: files.serverKey }, passphrase),
    settings: settingsToml(
      { ca: files.caCert, cert: files.clientCert, key: files.clientKey },
      { addr, host: dnsNames.find((name) => !name.includes("*")) ?? "localhost", ...places },
    ),
  };
  for (const [name, path] of Object.entries(files)) replaceFile(path, texts[name as FileName]);
}
