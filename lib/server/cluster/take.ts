import { quote } from "@/lib/resources/diagnostic";
import { parseRole } from "@/lib/resources/role";
import { isAdministrator } from "@/lib/server/auth/administrators";
import { grantsOf, liveAccounts } from "@/lib/server/auth/principals";
import type { Actor } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { applyChanges, storeChanges } from "@/lib/server/resources/apply";
import type { Change } from "@/lib/server/resources/kind";
import { planSteps, screenDocuments, toChange } from "@/lib/server/resources/plan";
import { loadAll, loadNamed } from "@/lib/server/resources/stored";
import type { Reader, Transaction } from "@/lib/server/store/store";
import { agreement, saveCopies } from "./copies";
import type { Sides } from "./decide";

/** Makes Gatehouse's resources of one kind what the cluster's are, through the write path. */
export async function take(tx: Transaction, actor: Actor, kind: string, items: readonly Sides[]): Promise<void> {
  if (items.length === 0) return;
  const documents = screenDocuments(
    actor,
    items.flatMap(({ remote }) => remote ?? []),
  );
  const changes: Change[] = (await planSteps(tx, actor, documents)).map(toChange);
  for (const { local, remote } of items) if (local && !remote) changes.push({ action: "deleted", before: local });

  // A cluster never gives out a key's value, without which the write path takes no new key.
  const isNameOnly = ({ action }: Change): boolean => kind === "inference_secret" && action === "created";
  await storeChanges(tx, changes.filter(isNameOnly), { by: actor.name, preset: false });
  await applyChanges(
    tx,
    actor,
    changes.filter((change) => !isNameOnly(change)),
  );

  const stored = await loadNamed(
    tx,
    kind,
    documents.map(({ name }) => name),
  );
  await saveCopies(
    tx,
    items.map(({ copy: { name }, remote }) => agreement(kind, name, stored.get(name), remote)),
  );
}

async function administrators(reader: Reader): Promise<string[]> {
  const roles = new Map((await loadAll(reader, "role")).map(({ name, value }) => [name, parseRole(value)]));
  return (await liveAccounts(reader)).flatMap((account) => {
    const { roles: held, traits } = grantsOf(account);
    const principal = { name: account.name, traits, roles: held.flatMap((role) => roles.get(role) ?? []) };
    return isAdministrator(principal) ? account.name : [];
  });
}

/** Nobody watches a pull, so it may not cost any account the administration of the console. */
export async function keepingEveryAdministrator(tx: Transaction, change: () => Promise<void>): Promise<void> {
  const before = await administrators(tx);
  await change();
  const after = await administrators(tx);
  const lost = before.find((name) => !after.includes(name));
  if (lost) throw new ServiceError("refused", `account ${quote(lost)} could no longer administer Gatehouse`);
}
