import { Option, type Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { formatTable, print, printable } from "@/lib/cli/output";
import { onHost, usesTarget } from "@/lib/cli/target";
import { tctlOf, withTctlOptions, type TctlFlags } from "@/lib/cli/tctl-options";
import type { Context } from "@/lib/server/context";

type Flags = TctlFlags & { format: "text" | "json" };

function printTable(header: string[], rows: string[][]): void {
  if (rows.length > 0)
    print(
      formatTable(
        header,
        rows.map((row) => row.map(printable)),
      ),
    );
}

async function pullCluster({ store }: Context, flags: Flags): Promise<void> {
  const { linkedTctl, loadLink, setLink } = await import("@/lib/server/cluster/link");
  const { pull } = await import("@/lib/server/cluster/pull");
  const given = tctlOf(flags);
  if (given && !(await loadLink(store))) await setLink(store, given);
  const outcome = await pull(store, given ?? (await linkedTctl(store)));
  const { error, kinds } = outcome;
  if (flags.format === "json") print(JSON.stringify(outcome, null, 2));
  else
    printTable(
      ["Kind", "Status", "Listed", "Changed", "Reason"],
      kinds.map(({ kind, status, count, changed, reason }) => [kind, status, `${count}`, `${changed}`, reason ?? ""]),
    );
  if (error) throw new CommandError(printable(error), EXIT.failed);
  if (kinds.some(({ status }) => status === "failed"))
    throw new CommandError("the pull was partial, so nothing was deleted", EXIT.failed);
}

async function showStatus(context: Context, { format }: Flags): Promise<void> {
  const { clusterStatus } = await import("@/lib/server/cluster/status");
  const { link, parts, pushes, ...status } = await clusterStatus(context);
  const differences = status.differences.map(({ kind, name, action, drift }) => ({ kind, name, action, drift }));
  if (format === "json") return print(JSON.stringify({ cluster: link ?? null, parts, differences, pushes }, null, 2));
  print(
    link
      ? printable(`Linked to ${link.name}${link.version ? `, Teleport ${link.version}` : ""}.`)
      : "No cluster is linked through tctl.",
  );
  const tables: [string[], string[][]][] = [
    [
      ["Part", "Health", "Last success", "Detail"],
      parts.map(({ name, health, failing, lastSuccessAt, lastError, detail }) => [
        name,
        health,
        lastSuccessAt?.toISOString() ?? "never",
        (failing ? lastError : detail) ?? "",
      ]),
    ],
    [
      ["Lock", "Change", "State", "Reason"],
      pushes.map(({ name, removal, state, reason }) => [name, removal ? "remove" : "put", state, reason ?? ""]),
    ],
    [
      ["Resource", "State", "Detail"],
      differences.map(({ kind, name, action, drift }) => [
        `${kind}/${name}`,
        drift ? "drift" : "not applied",
        drift ?? action ?? "",
      ]),
    ],
  ];
  for (const [header, rows] of tables.filter(([, rows]) => rows.length > 0)) {
    print();
    printTable(header, rows);
  }
}

export function registerCluster(program: Command): void {
  const cluster = program.command("cluster").description("work with the linked Teleport cluster");
  const add = (name: string, description: string, run: (context: Context, flags: Flags) => Promise<void>): Command =>
    usesTarget(cluster.command(name))
      .description(description)
      .addOption(new Option("--format <format>", "how to print it").choices(["text", "json"]).default("text"))
      .action((flags: Flags, command: Command) => onHost(command, (context) => run(context, flags)));
  withTctlOptions(add("pull", "read the cluster's resources now, by default with the server's settings", pullCluster));
  add("status", "show each part's health, the locks that wait, and drift", showStatus);
}
