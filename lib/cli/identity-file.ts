import { randomUUID } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { CommandError, EXIT } from "./exit";

/**
 * Writes a token for its owner's eyes only, whatever the mode of a file that it replaces. The file is opened before
 * `obtainToken` is called, so that no token is issued that has nowhere to go.
 */
export async function writeIdentityFile(path: string, obtainToken: () => Promise<string>): Promise<void> {
  const fail = (cause: NodeJS.ErrnoException): never => {
    const why = cause.code === "ENOENT" ? "its directory does not exist" : cause.message;
    throw new CommandError(`cannot write ${path}: ${why}`, EXIT.usage, { cause });
  };
  if (existsSync(path) && !statSync(path).isFile()) fail(new Error("it is not a file"));
  const draft = `${path}.${randomUUID()}`;
  const file = await open(draft, "wx", 0o600).catch(fail);
  try {
    await file.writeFile(`${await obtainToken()}\n`);
    await rename(draft, path).catch(fail);
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
}
