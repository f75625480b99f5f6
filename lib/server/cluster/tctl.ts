import { spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { MAX_INPUT_BYTES } from "@/lib/resources/limits";

export const DEFAULT_TIMEOUT_MS = 30_000;
const MAX_REASON_LENGTH = 600;

/** How to reach the cluster. It comes from the host's configuration alone. */
export interface Tctl {
  program: string;
  authServer?: string;
  identityFile?: string;
  insecure?: boolean;
  timeoutMs?: number;
  /** Stops the calls under way. */
  signal?: AbortSignal;
}

/** `unreachable` is all that keeps any call from an answer, an expired identity and a hang included. */
export type Fault = "unreachable" | "denied" | "missing" | "unsupported" | "refused";

export class TctlError extends Error {
  override readonly name = "TctlError";

  constructor(
    readonly fault: Fault,
    message: string,
  ) {
    super(message);
  }
}

/** The exit code alone says whether a call failed. The wording, which varies by release, only says how. */
const FAULTS: [Fault, RegExp][] = [
  [
    "unreachable",
    /\[CLIENT\]|cannot connect|connection (refused|reset|error)|identity file|x509:|tls:|deadline exceeded|(cert\w*|credentials) (has |have )?expired/i,
  ],
  ["denied", /access denied/i],
  [
    "unsupported",
    /unsupported resource|not supported|only (supported|available) (in|with)|requires teleport enterprise|not licensed|not implemented|unimplemented|unknown service/i,
  ],
  ["missing", /not found|is not configured|doesn't exist/i],
];

function failureOf(stderr: string, ending: string): TctlError {
  const text = stripVTControlCharacters(stderr);
  // A resource's name, which is quoted, must not decide.
  const wording = text.replace(/"[^"\n]*"/g, '""');
  const fault = FAULTS.find(([, pattern]) => pattern.test(wording))?.[0] ?? "refused";
  const reason = text
    .replace(/^(ERROR:|\[CLIENT\])/gm, "")
    .replace(/\s+/g, " ")
    .trim();
  return new TctlError(fault, reason.slice(0, MAX_REASON_LENGTH) || `tctl ended with ${ending} and gave no reason`);
}

function globalFlags({ identityFile, authServer, insecure }: Tctl): string[] {
  return [
    ...(identityFile ? [`--identity=${identityFile}`] : []),
    ...(authServer ? [`--auth-server=${authServer}`] : []),
    ...(insecure ? ["--insecure"] : []),
  ];
}

/** What the call printed. No shell is involved. Throws `TctlError`. */
export function runTctl(tctl: Tctl, args: readonly string[], stdin = ""): Promise<string> {
  const { program, signal, timeoutMs = DEFAULT_TIMEOUT_MS } = tctl;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    // In a group of its own, so that a wrapper script's children can be stopped with it.
    const child = spawn(/* turbopackIgnore: true */ program, [...globalFlags(tctl), ...args], { detached: true });
    const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    let bytes = 0;

    function release(): void {
      clearTimeout(timer);
      signal?.removeEventListener("abort", onAbort);
    }
    function stop(reason: unknown): void {
      release();
      reject(reason);
      try {
        if (child.pid) process.kill(-child.pid, "SIGKILL");
      } catch {
        child.kill("SIGKILL");
      }
    }
    const onAbort = (): void => stop(signal?.reason);
    const timer = setTimeout(
      () => stop(new TctlError("unreachable", `tctl did not answer within ${timeoutMs / 1000} s`)),
      timeoutMs,
    );
    signal?.addEventListener("abort", onAbort);

    for (const stream of ["stdout", "stderr"] as const) {
      child[stream].on("data", (chunk: Buffer) => {
        bytes += chunk.length;
        if (bytes <= MAX_INPUT_BYTES) output[stream].push(chunk);
        else stop(new TctlError("refused", `tctl printed more than ${MAX_INPUT_BYTES} bytes`));
      });
    }
    child.on("error", (error) => stop(new TctlError("unreachable", `tctl could not be run: ${error.message}`)));
    child.on("close", (code, killedBy) => {
      release();
      if (code === 0) resolve(Buffer.concat(output.stdout).toString());
      else reject(failureOf(Buffer.concat(output.stderr).toString(), killedBy ?? `status ${code}`));
    });
    // One that fails early does not read its input, and its exit tells why.
    child.stdin.on("error", () => {}).end(stdin);
  });
}

/** For `catch`: a failure of tctl becomes a value, and any other is thrown on. */
export function asFailure(error: unknown): TctlError {
  if (error instanceof TctlError) return error;
  throw error;
}
