import { randomUUID } from "node:crypto";
import { appendFile, mkdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { MAX_SET_ASIDE_BYTES } from "./limits";

/** Keeps the text of bad lines, so that they can be mended and imported again. */
export class SetAside {
  /** Within the data directory. Undefined until there is something in it. */
  path: string | undefined;
  private bytes = 0;

  constructor(private readonly dataDir: string) {}

  async add(records: readonly { text: string }[]): Promise<void> {
    const text = records.map((record) => record.text && `${record.text}\n`).join("");
    if (text === "" || this.bytes >= MAX_SET_ASIDE_BYTES) return;
    this.path ??= join("rejected-events", `${new Date().toISOString().slice(0, 10)}-${randomUUID().slice(0, 8)}.log`);
    const file = join(this.dataDir, this.path);
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    await appendFile(file, text, { mode: 0o600 });
    this.bytes += Buffer.byteLength(text);
  }
}
