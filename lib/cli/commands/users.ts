import type { Command } from "commander";
import { commaList, publicUrlOption } from "@/lib/cli/arguments";
import { formatTable, print, printable } from "@/lib/cli/output";
import { onHost, usesTarget } from "@/lib/cli/target";
import type * as Accounts from "@/lib/server/auth/accounts";
import type { IssuedLink } from "@/lib/server/auth/links";
import { recallUrl } from "@/lib/server/console-url";
import type { Context } from "@/lib/server/context";

function withAccounts(
  command: Command,
  work: (accounts: typeof Accounts, context: Context) => Promise<void>,
): Promise<void> {
  return onHost(command, async (context) => work(await import("@/lib/server/auth/accounts"), context));
}

async function printLink({ store }: Context, command: Command, news: string, link: IssuedLink): Promise<void> {
  const url = command.opts<{ publicUrl?: string }>().publicUrl ?? (await recallUrl(store.dataDir));
  print(`${news}. This link sets the password, once, until ${link.expiresAt.toISOString()}:\n${url}${link.path}`);
}

export function registerUsers(program: Command): void {
  const users = usesTarget(program.command("users")).description("manage who can sign in, from the console's host");

  users
    .command("ls")
    .description("list the accounts")
    .action((_flags: unknown, command: Command) =>
      withAccounts(command, async ({ listAccounts }, context) => {
        const rows = (await listAccounts(context)).map(({ name, roles, connector, invited }) => [
          name,
          roles.join(","),
          invited ? "invited" : connector,
        ]);
        print(formatTable(["User", "Roles", "Sign-in"], rows));
      }),
    );

  users
    .command("add <name>")
    .description("create an account and print its invitation link")
    .requiredOption("--roles <roles>", "with commas between; gatehouse-admin may do everything", commaList)
    .addOption(publicUrlOption())
    .action((name: string, { roles }: { roles: string[] }, command: Command) =>
      withAccounts(command, async ({ inviteAccount }, context) => {
        const link = await inviteAccount(context, name, { roles, traits: {} });
        await printLink(context, command, `User "${name}" has been created`, link);
      }),
    );

  users
    .command("reset <name>")
    .description("print a link that sets a new password")
    .addOption(publicUrlOption())
    .action((name: string, _flags: unknown, command: Command) =>
      withAccounts(command, async ({ resetAccount }, context) => {
        await printLink(context, command, `User "${name}" can be reset`, await resetAccount(context, name));
      }),
    );

  users
    .command("update <name>")
    .description("change an account's roles")
    .requiredOption("--set-roles <roles>", "with commas between", commaList)
    .action((name: string, { setRoles: roles }: { setRoles: string[] }, command: Command) =>
      withAccounts(command, async ({ updateAccount }, context) => {
        await updateAccount(context, name, { roles });
        print(printable(`${name} has been updated with roles ${roles.join(",")}`));
      }),
    );

  users
    .command("rm <name>")
    .description("delete an account, with its sessions and tokens")
    .action((name: string, _flags: unknown, command: Command) =>
      withAccounts(command, async ({ deleteAccount }, context) => {
        await deleteAccount(context, name);
        print(printable(`User "${name}" has been deleted`));
      }),
    );
}
