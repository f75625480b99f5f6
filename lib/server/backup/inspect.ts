import type { z } from "zod";
import { decodeJson } from "@/lib/common/json";
import { ServiceError } from "@/lib/server/errors";
import { KEY_FILE } from "@/lib/server/secrets/key";
import { MIGRATIONS } from "@/lib/server/store/generated/migrations";
import { HEADER, readArchive, type Entry } from "./archive";

import { CONTENTS, contentsSchema, FORMAT, headerSchema, type Backup, type Header } from "./format";

function parsed<T>(schema: z.ZodType<T>, entry: Entry | undefined): T {
  try {
    return schema.parse(decodeJson(entry!.content.toString()));
  } catch (cause) {
    throw new ServiceError("invalid", `it is damaged: its ${entry?.name ?? CONTENTS} cannot be read`, { cause });
  }
}

function readHeader(entry: Entry): Header {
  const { format, release } = parsed(headerSchema.pick({ format: true, release: true }), entry);
  const header = format <= FORMAT ? parsed(headerSchema, entry) : undefined;
  if (header?.migrations.every((name, index) => name === MIGRATIONS[index]?.name)) return header;
  throw new ServiceError("refused", `it is from a newer release of Gatehouse (${release}); upgrade to restore it`);
}

/** Reads a backup through, and refuses one that is damaged or that this release cannot restore. It needs no store. */
export async function inspectBackup(path: string, onEntry?: (name: string) => void): Promise<Backup> {
  const found: { header?: Header; contents?: Entry; key?: string } = {};
  for await (const entry of readArchive(path)) {
    onEntry?.(entry.name);
    if (entry.name === HEADER) found.header = readHeader(entry);
    else if (entry.name === CONTENTS) found.contents = entry;
    else if (entry.name === KEY_FILE) found.key = entry.content.toString().trim();
  }
  return { header: found.header!, contents: parsed(contentsSchema, found.contents), key: found.key };
}
