import { Option, type Command } from "commander";
import { commaList, reference, type Reference } from "@/lib/cli/arguments";
import { formatTable, print } from "@/lib/cli/output";
import { onTarget, usesTarget } from "@/lib/cli/target";
import { displayName, resourceLabels } from "@/lib/resources/labels";
import { fieldOf } from "@/lib/resources/value";
import type { Context } from "@/lib/server/context";

type Value = Record<string, unknown>;

interface GetFlags {
  format: "yaml" | "json" | "text";
  withSecrets?: boolean;
}

function references(text: string): Reference[] {
  return commaList(text).length > 0 ? commaList(text).map(reference) : [reference("")];
}

async function readLocally(context: Context, { kind, name }: Reference, { withSecrets }: GetFlags): Promise<Value[]> {
  const { allResources, getResource } = await import("@/lib/server/resources/queries");
  const { revealSecrets } = await import("@/lib/server/resources/export");
  const found = name === undefined ? await allResources(context, kind) : [await getResource(context, kind, name)];
  return (withSecrets ? await revealSecrets(context, found) : found).map(({ value }) => value);
}

async function defaultsOf(kind: string): Promise<Value[]> {
  const { single } = (await import("@/lib/server/resources/registry")).kindHandler(kind);
  return single ? [single.value] : [];
}

async function table(values: readonly Value[]): Promise<string> {
  const allLocks = values.length > 0 && values.every((value) => fieldOf(value, "kind") === "lock");
  if (allLocks) return (await import("@/lib/cli/lock-table")).lockTable(values);
  const rows = values.map((value) => [
    String(fieldOf(value, "kind")),
    displayName(value),
    [...resourceLabels(value)].map(([key, text]) => `${key}=${text}`).join(","),
  ]);
  return formatTable(["Kind", "Name", "Labels"], rows);
}

async function get(given: Reference[], flags: GetFlags, command: Command): Promise<void> {
  const { KINDS } = await import("@/lib/resources/kinds");
  const wanted = given.flatMap((each) =>
    each.kind === "all" && !each.name ? Object.keys(KINDS).map(reference) : each,
  );
  const readAll = async (read: (each: Reference) => Promise<Value[]>): Promise<Value[]> => {
    const groups = [];
    for (const each of wanted) {
      const found = await read(each);
      // `all` prints what is stored, so that it can go into another console as it is.
      groups.push(found.length === 0 && given.includes(each) ? await defaultsOf(each.kind) : found);
    }
    return groups.flat();
  };
  const { fetchResources } = await import("@/lib/client/resources");
  const values = await onTarget(command, {
    local: (context) => readAll((each) => readLocally(context, each, flags)),
    remote: (client) => readAll((each) => fetchResources(client, each, flags)),
  });

  if (flags.format === "text") print(await table(values));
  else if (flags.format === "json") print((await import("@/lib/resources/json")).toJson(values, 4));
  // The writer escapes control characters in YAML's own way. Escaping them again could change a plain scalar.
  else process.stdout.write((await import("@/lib/resources/yaml-writer")).toYamlDocuments(values));
}

export function registerGet(program: Command): void {
  usesTarget(program.command("get"))
    .description("print resources")
    .argument("<resources>", "KIND or KIND/NAME, several with commas between, or all", references)
    .addOption(new Option("--format <format>", "how to print them").choices(["yaml", "json", "text"]).default("yaml"))
    .option("--with-secrets", "include secrets, which takes the read verb")
    .action(get);
}
