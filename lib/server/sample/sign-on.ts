import { CALLBACK_PATH } from "@/lib/oidc/redirects";
import { editYaml } from "@/lib/resources/yaml-edit";
import type { Context } from "@/lib/server/context";
import { saveEditedText } from "@/lib/server/resources/edit";
import { yamlOf } from "@/lib/server/resources/stored";
import { JWKS_PATH } from "@/lib/server/sso/paths";
import { sampleInUse } from "./load";
import type { Person, RunningProvider } from "./provider/provider";
import { findSample, removeSampleSignOn, SAMPLE_CLIENT, SAMPLE_CONNECTOR, SAMPLE_RULE } from "./sign-on-resources";

function person(name: string, groups: string[], about: string, verified = true): Person {
  const id = name.toLowerCase();
  return {
    id,
    about,
    claims: { name, preferred_username: id, email: `${id}@example.com`, email_verified: verified, groups },
  };
}

const PEOPLE = [
  person("Bruno", ["engineering", "team-storefront"], "An engineer in the storefront team"),
  person("Chen", ["engineering", "on-call", "team-payments"], "In the payments team, and on call"),
  person("Goran", ["Engineering"], "Is refused: the group has a capital letter"),
  person("Kofi", ["engineering"], "Is refused: the address is not verified", false),
];

/**
 * The sample provider asks for no password, so it runs only under `serve --demo`, beside the sample data. At any other
 * start its connector is removed, as another program could take the port that it trusts.
 */
export async function arrangeSampleSignOn(
  context: Context,
  { url, demo }: { url: string; demo?: boolean },
): Promise<RunningProvider | undefined> {
  const held = await findSample(context.store, "oidc");
  if (!demo || held?.own === false || (await sampleInUse(context)).resources === 0) {
    return void (await removeSampleSignOn(context));
  }
  const { startProvider } = await import("./provider/provider");
  const redirect = url + CALLBACK_PATH;
  const running = await startProvider({
    people: PEOPLE,
    clients: [{ ...SAMPLE_CLIENT, redirect_uris: [redirect], jwks_uri: url + JWKS_PATH }],
  });
  const fields = { ...SAMPLE_CLIENT, issuer_url: running.issuer, redirect_url: redirect };
  const edits = Object.entries(fields).map(([field, value]) => ({ op: "set" as const, path: ["spec", field], value }));
  const text = editYaml(held ? yamlOf(held) : SAMPLE_CONNECTOR, edits);
  await saveEditedText(context, { kind: "oidc", text, revision: held?.revision ?? null });
  if (!held && !(await findSample(context.store, "login_rule"))) {
    await saveEditedText(context, { kind: "login_rule", text: SAMPLE_RULE, revision: null });
  }
  return running;
}
