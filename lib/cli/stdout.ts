import { fstatSync, writeFileSync } from "node:fs";
import { diskFaultIn } from "@/lib/server/disk-faults";
import { EXIT } from "./exit";
import { report } from "./output";

/** Node gives a file one try, and says nothing if only a part fitted. `writeFileSync` goes on until it is refused. */
function writeWhole(chunk: Buffer, _encoding: unknown, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    return done(error as Error);
  }
  done();
}

/** A result that could not be written whole fails the command, so that nobody takes a part of an export for all of it. */
export function guardStdout(): void {
  if (fstatSync(process.stdout.fd).isFile()) process.stdout._write = writeWhole;
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader that has seen enough, such as `head`, closes the pipe.
    if (error.code === "EPIPE") process.exit();
    report(`ERROR: cannot write the output: ${diskFaultIn(error)?.message ?? error.message}`);
    process.exit(EXIT.failed);
  });
}
