/** Whether a cluster is linked is in the store. The program to run is not: it stays in a file on the host. */
import { readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { decodeJson } from "@/lib/common/json";
import { mightBeAllowed, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import { PULLER_NAME, type Actor } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import type { Reader, Store } from "@/lib/server/store/store";
import type { Tctl } from "./tctl";

const ONLY = { id: 1 };

/** As a replica that has `--tctl` makes it known to the others. */
export const LINK_DUTY = "cluster link";

/** The author of what a pull stores. */
export const PULLER: Actor = { via: "host", name: PULLER_NAME, roles: [], traits: {} };

export interface Link {
  name: string;
  version?: string;
}

export function maySeeCluster(actor: Actor): boolean {
  return mightBeAllowed(actor, "list", "role");
}

export function requireMaySeeCluster(actor: Actor): void {
  requireMightBeAllowed(actor, "list", "role");
}

export async function loadLink({ db }: Reader): Promise<Link | undefined> {
  const row = await db.clusterLink.findFirst({ where: { active: true } });
  return row ? { name: row.name ?? "the cluster", version: row.version ?? undefined } : undefined;
}

const settingsFile = ({ dataDir }: Store): string => join(dataDir, "tctl.json");

/** Links the console, or with no `tctl` unlinks it. What was pulled stays. */
export async function setLink(store: Store, tctl: Tctl | undefined): Promise<void> {
  if (!tctl && !(await loadLink(store))) return;
  await (tctl
    ? writeFile(settingsFile(store), JSON.stringify(tctl), { mode: 0o600 })
    : rm(settingsFile(store), { force: true }));
  const state = { active: tctl !== undefined };
  await store.write((tx) => tx.db.clusterLink.upsert({ where: ONLY, create: { ...ONLY, ...state }, update: state }));
}

/** The settings that the server on this host was last started with. */
export async function linkedTctl(store: Store): Promise<Tctl> {
  const linked = await loadLink(store);
  const text = linked && (await readFile(settingsFile(store), "utf8").catch(() => undefined));
  if (text) return decodeJson(text) as Tctl;
  throw new ServiceError(
    "refused",
    linked
      ? "the cluster is linked by another replica, and this one cannot reach it; start each with --tctl, or set GATEHOUSE_TCTL"
      : "no cluster is linked; start the server with --tctl, or set GATEHOUSE_TCTL",
  );
}

/** What is remembered of one cluster says nothing about another, and must not get its resources deleted. */
export async function noteStatus(store: Store, { name, version }: Partial<Link>): Promise<void> {
  await store.write(async ({ db }) => {
    const known = (await db.clusterLink.findFirst())?.name;
    if (known && name && known !== name) await db.clusterCopy.deleteMany();
    await db.clusterLink.updateMany({ data: { name, version } });
  });
}
