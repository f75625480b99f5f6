import { decodeJson } from "@/lib/common/json";
import type { Damage, ReportDamage } from "@/lib/recording/damage";
import type { SessionEvent } from "@/lib/recording/event";
import type { SessionKind } from "@/lib/recording/kinds";
import { readRecording, type RecordingFile } from "@/lib/recording/read";
import { ServiceError } from "@/lib/server/errors";
import type { Row, Store } from "@/lib/server/store/store";
import { sessionOf } from "./session-column";
import { openStorage } from "./storage/open";
import { openVault, type Vault } from "./vault";

/** A recording as pages and the API show it. */
export interface Recording {
  sid: string;
  state: "indexing" | "ready" | "failed";
  kind: SessionKind;
  user: string;
  target: string;
  labels: Record<string, string>;
  /** The session's end event, filled in from the other events where it is absent. */
  session: Record<string, unknown>;
  startedAt: Date;
  durationMs: number;
  outputBytes: number;
  eventCount: number;
  damage: Damage[];
  encrypted: boolean;
  searchable: boolean;
  failure?: string;
}

/** In the `labels` column, each label has a line break before and after it, so that it can be matched exactly. */
export function labelLine(key: string, value: string): string {
  return `\n${JSON.stringify([key, value])}\n`;
}

export function labelsIn(column: string): [key: string, value: string][] {
  return column
    .split("\n")
    .filter(Boolean)
    .map((line) => decodeJson(line) as [string, string]);
}

export function toRecording(row: Omit<Row.Recording, "layout">): Recording {
  const { sid, user, target, startedAt, durationMs, outputBytes, eventCount, encrypted, searchable } = row;
  return {
    sid,
    user,
    target,
    startedAt,
    durationMs,
    outputBytes,
    eventCount,
    encrypted,
    searchable,
    state: row.state as Recording["state"],
    kind: row.kind as SessionKind,
    labels: Object.fromEntries(labelsIn(row.labels)),
    session: sessionOf(row),
    damage: decodeJson(row.damage) as Damage[],
    failure: row.failure ?? undefined,
  };
}

type Placed = Pick<Row.Recording, "storageUri" | "key">;

/** The recording's bytes as they are stored, encrypted or not. Checks no permission. */
export async function storedFile(store: Store, { storageUri, key }: Placed, vault?: Vault): Promise<RecordingFile> {
  const storage = storageUri === null ? (vault ?? (await openVault(store))).storage : await openStorage(storageUri);
  return { name: key.slice(key.lastIndexOf("/") + 1), read: () => storage.read(key) };
}

/** Checks no permission. The row already lists the damage, so most callers have no use for `report`. */
export async function* storedEvents(
  store: Store,
  row: Placed,
  report: ReportDamage = () => {},
): AsyncGenerator<SessionEvent[]> {
  const vault = await openVault(store);
  yield* readRecording(await storedFile(store, row, vault), { report, decrypt: vault.cipher.decrypt });
}

/** A key that has gone since the recording was stored must fail a read, which would otherwise just be short. */
export function refusingLostKey({ damage }: Pick<Row.Recording, "damage">): ReportDamage {
  return ({ code, message }) => {
    if (code === "encrypted" && !damage.includes('"encrypted"')) throw new ServiceError("refused", message);
  };
}
