// The worker's entry point, which the build bundles to /z3/worker.js.
import type { RoleText } from "@/components/prover/role-text";
import { Solver, type Z3Module } from "@/lib/prover/logic/solver";
import { HANDLERS, type Tools } from "./handlers";
import type { WorkerMessage, WorkerRequest } from "./protocol";

/** Set by the build. */
declare const Z3_ASSET_PATH: string;
declare function importScripts(url: string): void;
/** Defined by z3-built.js. */
declare function initZ3(options: { locateFile(file: string): string }): Promise<Z3Module>;

function send(message: WorkerMessage): void {
  postMessage(message);
}

function sendError(error: unknown): void {
  send({ type: "error", message: error instanceof Error ? error.message : String(error) });
}

/** Z3's first problem costs many times what later ones do, so it is asked while the user is still picking roles. */
function warmUp(tools: Tools): void {
  const role = (env: string): RoleText => ({
    name: "warm-up",
    text: `{kind: role, version: v7, metadata: {name: warm-up}, spec: {allow: {app_labels: {env: "${env}"}}}}`,
  });
  HANDLERS.compare({ first: [role("a*")], second: [role("^.*b$")] }, tools);
}

async function start(): Promise<void> {
  importScripts(`${Z3_ASSET_PATH}z3-built.js`);
  // Browsers take brotli from secure origins only.
  const z3 = await initZ3({ locateFile: (file) => `${Z3_ASSET_PATH}${file}.${isSecureContext ? "br" : "gz"}` });
  const tools: Tools = { solver: new Solver(z3), report: (progress) => send({ type: "progress", progress }) };

  warmUp(tools);

  onmessage = async ({ data: { name, input } }: MessageEvent<WorkerRequest>) => {
    try {
      send({ type: "result", value: await HANDLERS[name](input as never, tools) });
    } catch (error) {
      sendError(error);
    }
  };
  send({ type: "ready" });
}

start().catch(sendError);
