import { Option, type Command } from "commander";
import { commaList, durationMs } from "@/lib/cli/arguments";
import { CommandError, EXIT } from "@/lib/cli/exit";
import type { ConfigureFlags } from "@/lib/cli/forwarder/configure";
import type { SettingFlags } from "@/lib/cli/forwarder/settings";
import { ForwarderError } from "@/lib/forwarder/errors";
import { SETTING_ENTRIES } from "@/lib/forwarder/settings/table";
import { names } from "@/lib/forwarder/settings/values";

/** Commander only gathers the texts. Defaults and variables come later, since the file stands between them and flags. */
function addSettingFlags(command: Command): SettingFlags {
  const given: SettingFlags = {};
  command.option("-c, --config <file>", "a TOML file of these settings", (path) => (given.config = path));
  for (const [name, { type, help, default: fallback }] of SETTING_ENTRIES) {
    if (type.placeholder) {
      command.option(`--${name} <${type.placeholder}>`, fallback ? `${help} (default: ${fallback})` : help);
      command.on(
        `option:${name}`,
        (text: string) => (given[name] = type === names ? `${given[name] ?? ""},${text}` : text),
      );
      continue;
    }
    command
      .option(`${name === "debug" ? "-d, " : ""}--${name}`, help)
      .on(`option:${name}`, () => (given[name] = "true"));
    // An optional value would swallow the `start` that follows a switch.
    for (const value of ["true", "false"]) {
      command.addOption(new Option(`--${name}=${value}`).hideHelp());
      command.on(`option:${name}=${value}`, () => (given[name] = value));
    }
  }
  return given;
}

async function withExitCodes(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (cause) {
    throw cause instanceof ForwarderError ? new CommandError(cause.message, EXIT[cause.kind], { cause }) : cause;
  }
}

export function registerForward(program: Command): void {
  const forward = program.command("forward").description("send the audit log and recordings to Fluentd");
  const flags = addSettingFlags(forward);

  forward
    .command("start", { isDefault: true })
    .description("forward events until stopped")
    .configureHelp({ showGlobalOptions: true })
    .action(() => withExitCodes(async () => (await import("@/lib/cli/forwarder/start")).start(flags)));

  forward
    .command("set-aside")
    .description("list the events that the collector refused")
    .option("--json", "a line for each, with the event")
    .action(({ json }: { json?: boolean }) =>
      withExitCodes(async () => (await import("@/lib/cli/forwarder/set-aside")).listSetAside(flags, json)),
    );

  forward
    .command("resend")
    .description("send those events again")
    .action(() => withExitCodes(async () => (await import("@/lib/cli/forwarder/set-aside")).resendSetAside(flags)));

  forward
    .command("configure")
    .description("write certificates, a role, fluent.conf and a settings file")
    .argument("<dir>", "where to write them")
    .argument("[addr]", "the Gatehouse server", "localhost:3025")
    .argument("[ca]", "the name of the authority's files", "ca")
    .argument("[server]", "the name of the collector's files", "server")
    .argument("[client]", "the name of the forwarder's files", "client")
    .addOption(
      new Option("--ttl <duration>", "how long the certificates last")
        .argParser(durationMs)
        .default(durationMs("87600h"), "87600h"),
    )
    .option("--dns-names <a,b>", "the collector's names (default: localhost)", commaList)
    .option("--ip <a,b>", "its addresses (default: what the names resolve to)", commaList)
    .addOption(new Option("--length <bits>", "of the RSA keys").choices(["1024", "2048", "4096"]).default("4096"))
    .addOption(new Option("--output <collector>").choices(["fluentd"]).hideHelp())
    .option("-f, --force", "replace files without asking")
    .action((directory: string, addr: string, ca: string, server: string, client: string, options: ConfigureFlags) =>
      withExitCodes(async () => {
        const { writeSetup } = await import("@/lib/cli/forwarder/configure");
        await writeSetup({ directory, names: { ca, server, client } }, addr, options);
      }),
    );
}
