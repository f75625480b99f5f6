import { Readable } from "node:stream";
import { vi } from "vitest";
import { run } from "@/lib/cli/program";

/** Runs `gatehouse ARGS` in this process and collects what it prints. `onReport` sees stderr as it comes. */
export async function runCommand(args: string[], stdin: string | Uint8Array = "", onReport?: (text: string) => void) {
  const printed = { stdout: "", stderr: "" };
  const spies = [
    vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([Buffer.from(stdin)]) as never),
    ...(["stdout", "stderr"] as const).map((stream) =>
      vi.spyOn(process[stream], "write").mockImplementation((chunk) => {
        printed[stream] += Buffer.from(chunk).toString();
        if (stream === "stderr") onReport?.(Buffer.from(chunk).toString());
        return true;
      }),
    ),
  ];
  try {
    const exitCode = await run(args);
    return { exitCode, ...printed };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
