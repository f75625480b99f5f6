import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fixturePath } from "@/lib/testing/fixtures";
import { stateIn } from "./tctl.mjs";

const SCRIPT = fileURLToPath(new URL("tctl.mjs", import.meta.url));
const readFixture = (path: string) => JSON.parse(readFileSync(fixturePath(`cluster/${path}`), "utf8"));

export const TRANSCRIPT: {
  note: string;
  argv: string[];
  stdin?: string;
  stdout: string;
  stderr: string;
  exit: number;
}[] = readFixture("tctl-transcript.json");

export function realCall(note: string) {
  return TRANSCRIPT.find((call) => call.note === note)!;
}

/** A cluster in `folder` that holds the real one's resources of these kinds, and the program that reaches it. */
export function standInCluster(folder: string, kinds: string[] = ["roles", "users", "nodes"]) {
  const state = stateIn(folder);
  for (const kind of kinds) for (const value of readFixture(`get/${kind}.json`)) state.put(value);
  const program = join(folder, "tctl");
  writeFileSync(program, `#!/bin/sh\nexec "${process.execPath}" "${SCRIPT}" "${folder}" "$@"\n`, { mode: 0o755 });
  const log = join(folder, "calls.log");
  const calls = (): string[][] =>
    existsSync(log)
      ? readFileSync(log, "utf8")
          .trim()
          .split("\n")
          .map((line) => JSON.parse(line))
      : [];
  return { ...state, program, calls };
}
