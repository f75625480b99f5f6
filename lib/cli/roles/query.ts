import type { Command } from "commander";
import { dialectOption } from "./options";
import type { QueryOptions } from "./run-query";

export type { QueryOptions };

export function registerQuery(roles: Command): void {
  roles
    .command("query")
    .description("list which users, or which roles, reach which resources")
    .argument("<resources>", "a file of nodes, apps, databases, Kubernetes clusters and desktops")
    .argument("<roles>", "a file of roles")
    .option("-u, --users <users>", "a file of users; without it, each role is judged alone")
    .addOption(dialectOption())
    .option("-d, --debug", "write the reasons for every pair, allowed or not, to stderr")
    .option("--json", "print a line of JSON for each allowed pair")
    .option("--principals", "with --json, add database users, Kubernetes groups and cloud identities")
    .action(async (resources: string, roles: string, options: QueryOptions) => {
      const { runQuery } = await import("./run-query");
      await runQuery(resources, roles, options);
    });
}
