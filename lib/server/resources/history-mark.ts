import type { Reader } from "@/lib/server/store/store";

/** An entry of the history. A restored store may give its id to another, but never its random revision. */
export interface Mark {
  id: number;
  revision?: string;
}

const select = { id: true, revision: true } as const;

export async function newestMark({ db }: Reader): Promise<Mark> {
  return (await db.resourceVersion.findFirst({ select, orderBy: { id: "desc" } })) ?? { id: 0 };
}

export async function holdsMark({ db }: Reader, { id, revision }: Mark): Promise<boolean> {
  return (await db.resourceVersion.findFirst({ select, where: { id, revision } })) !== null;
}
