/** Two paths can be one folder, and one path two. So each replica leaves an empty file in its folders while it runs. */
import { access, mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Presence } from "@/lib/server/store/presence";

const MARKS = ".replicas";

export async function markFolder(folder: string, id: number): Promise<void> {
  await mkdir(join(folder, MARKS), { recursive: true, mode: 0o750 });
  await writeFile(join(folder, MARKS, String(id)), "");
}

export function unmarkFolder(folder: string, id: number): Promise<void> {
  return rm(join(folder, MARKS, String(id)), { force: true });
}

export function usesFolder({ id }: Presence, folder: string): Promise<boolean> {
  return access(join(folder, MARKS, id)).then(
    () => true,
    () => false,
  );
}
