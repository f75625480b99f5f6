import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { createSecureContext } from "node:tls";
import { readIdentity } from "@/lib/client/identity";
import { decodeText } from "@/lib/resources/text";
import { ForwarderError, messageOf } from "./errors";
import type { Settings } from "./settings/table";

export interface TlsFiles {
  ca?: string;
  cert?: string;
  key?: string;
}

function read(setting: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new ForwarderError("usage", `${setting}: cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
}

export function loadToken(path: string): string {
  const { token, problem } = readIdentity(read("teleport-identity", path));
  if (token === undefined) throw new ForwarderError("usage", `${path} ${problem}`);
  return token;
}

/** Checked here, because a handshake would fail with far less to go by. */
export function loadTlsFiles(settings: Settings, peer: "teleport" | "fluentd"): TlsFiles {
  const files: TlsFiles = {};
  for (const part of ["ca", "cert", "key"] as const) {
    const setting = `${peer}-${part}` as const;
    const path = settings[setting];
    if (path === undefined) continue;
    const { text } = decodeText(read(setting, path));
    const problem = part === "key" ? keyProblem(text) : certificateProblem(text, part);
    if (problem) throw new ForwarderError("usage", `${setting}: ${path} ${problem}`);
    files[part] = text;
  }
  try {
    createSecureContext(files);
  } catch (cause) {
    throw new ForwarderError("usage", `${peer}-cert and ${peer}-key do not work together: ${messageOf(cause)}`, {
      cause,
    });
  }
  return files;
}

function keyProblem(text: string): string | undefined {
  if (!text.includes("PRIVATE KEY-----")) return "holds no PEM private key";
  return /ENCRYPTED PRIVATE|,ENCRYPTED/.test(text) ? "is encrypted; decrypt it with `openssl pkey`" : undefined;
}

function certificateProblem(text: string, part: "ca" | "cert"): string | undefined {
  try {
    const { validTo } = new X509Certificate(text);
    return part === "cert" && Date.parse(validTo) < Date.now() ? `expired on ${validTo}` : undefined;
  } catch {
    return "holds no PEM certificate";
  }
}
