import { randomUUID } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { open, rename, type FileHandle } from "node:fs/promises";
import { CommandError, EXIT } from "./exit";
import { withScratch } from "./scratch";

/**
 * Writes a file for its owner's eyes only, whatever the mode of one that it replaces. It appears whole or not at all,
 * and is opened before `fill` is called, so that nothing is made that has nowhere to go.
 */
export async function writePrivateFile(path: string, fill: (file: FileHandle) => Promise<void>): Promise<void> {
  const fail = (cause: NodeJS.ErrnoException): never => {
    const why = cause.code === "ENOENT" ? "its directory does not exist" : cause.message;
    throw new CommandError(`cannot write ${path}: ${why}`, EXIT.usage, { cause });
  };
  if (existsSync(path) && !statSync(path).isFile()) fail(new Error("it is not a file"));
  const draft = `${path}.${randomUUID()}`;
  const file = await open(draft, "wx", 0o600).catch(fail);
  await withScratch(draft, async () => {
    try {
      await fill(file);
      await file.sync();
      await rename(draft, path).catch(fail);
    } finally {
      await file.close();
    }
  });
}
