import { Option, type Command } from "commander";
import { durationMs, repeated } from "@/lib/cli/arguments";
import { print } from "@/lib/cli/output";
import { browserOption } from "@/lib/cli/sso/browser";
import { onHost, usesTarget } from "@/lib/cli/target";
import { PROVIDER_NAMES } from "@/lib/oidc/providers";

function registerConfigure(sso: Command): void {
  usesTarget(sso.command("configure").description("print a connector; stores nothing").command("oidc"))
    .description("print an OIDC connector, from the flags of tctl sso configure oidc")
    .addOption(new Option("-p, --preset <provider>", "start from a provider's settings").choices(PROVIDER_NAMES))
    .option("-n, --name <name>", "the connector's name (default: the preset's)")
    .requiredOption("-r, --claims-to-roles <claim,value,roles>", "a mapping; repeat it for more", repeated)
    .option("--id <client-id>", "the client's ID")
    .requiredOption("--secret <client-secret>", "the client's secret")
    .option("--issuer-url <url>", "the provider's issuer")
    .option("--redirect-url <url>", "the callback; repeat it for more (default: this console's)", repeated)
    .option("--display <text>", "the label of the sign-in button")
    .option("--prompt <prompt>", "login, consent, select_account, or none to send no prompt")
    .option("--scope <scope>", "a further scope; repeat it for more", repeated)
    .option("--acr <values>", "the authentication level to ask for and check")
    .option("--provider <name>", "okta, ping or netiq, for their quirks")
    .option("--google-acc-uri <uri>", "a file:// URI of the Google service account")
    .option("--google-acc <json>", "the Google service account itself")
    .option("--google-admin <email>", "the Google Workspace administrator to act as")
    .option("--google-id <id>", "--id, without .apps.googleusercontent.com")
    .option("--google-legacy", "print a v2 connector, which gets direct groups only")
    .option("--ignore-missing-roles", "only warn of roles that do not exist")
    .option("--offline", "do not load the provider's discovery document")
    .action(async (flags, command) => (await import("@/lib/cli/sso/configure")).configure(flags, command));
}

export function registerSso(program: Command): void {
  const sso = program.command("sso").description("build and test OIDC connectors");
  registerConfigure(sso);

  usesTarget(sso.command("test"))
    .description("run a real login with a connector that need not be saved; creates no user and no session")
    .argument("[file]", "the connector", "-")
    .addOption(browserOption())
    .option("--mfa", "test the MFA client in place of the login client")
    .option("--user <name>", "a hint for the provider; with --mfa, who must come back")
    .option("--timeout <duration>", "how long each call to the provider may take (default: 10s)", durationMs)
    .option("--debug", "also print every step of the calculation")
    .option("--json", "print the report as JSON")
    .action(async (file, flags, command) =>
      (await import("@/lib/cli/sso/live-test")).testConnector(file, flags, command),
    );

  sso
    .command("map")
    .description("show what claims come to, with no provider and no store")
    .argument("<connector>", "a file with one connector, and any login rules, roles and resources")
    .requiredOption("--claims <file>", "claims as JSON, or an ID token")
    .option("--login-rules <file>", "login rules to run first")
    .option("--roles <file>", "the roles that exist")
    .option("--resources <file>", "with roles: show which of these the person would reach")
    .option("--json", "print {username, roles, traits, warnings}")
    .action(async (file, flags) => (await import("@/lib/cli/sso/map")).mapClaims(file, flags));

  usesTarget(sso.command("rotate-key"))
    .description("replace the key that signs request objects; the old one stays published for an hour")
    .action(async (_, command: Command) => {
      const { rotateSigningKey } = await import("@/lib/server/sso/signing-keys");
      print(`Request objects are now signed with the key ${await onHost(command, rotateSigningKey)}`);
    });
}
