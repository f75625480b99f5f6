/** Mistakes that Teleport accepts in a connector, and that only show when someone tries to sign in. */
import { isLoopback, parseWebUrl } from "@/lib/common/urls";
import { LanguageError, LimitError } from "@/lib/language/errors";
import { patternKind, patternRegex, tryCompilePattern } from "@/lib/language/pattern";
import { compileRegex, parseReplacement } from "@/lib/language/regex";
import { quote, type Diagnostic, type FieldPath } from "@/lib/resources/diagnostic";
import type { ClaimMapping, Connector, ConnectorSpec } from "@/lib/resources/oidc";
import { nearestName } from "@/lib/resources/spelling";
import { givesAnyRole, hasUngroupedAlternation, possibleRoles } from "./possible-roles";
import { PRESETS, providerOf } from "./providers";
import { CALLBACK_PATH } from "./redirects";

type Findings = Generator<Diagnostic>;

function finding(code: string, path: FieldPath, message: string, hint: string): Diagnostic {
  return { severity: "warning", code, path: ["spec", ...path], message, hint };
}

function patternFault(pattern: string): string | undefined {
  try {
    const compiled = tryCompilePattern(pattern);
    return compiled instanceof LanguageError ? compiled.message : undefined;
  } catch (error) {
    if (error instanceof LimitError) return error.message;
    throw error;
  }
}

function* lintRole(mapping: ClaimMapping, role: string, path: FieldPath, known?: readonly string[]): Findings {
  const regex = compileRegex(patternRegex(mapping.value));
  const alone = { ...mapping, roles: [role] };
  const references = role.replaceAll("$$", "").match(/\$[\p{L}\p{Nd}_]+|\$\{[\p{L}\p{Nd}_]+\}/gu) ?? [];
  const empty = references.find((reference) => parseReplacement(regex, reference).length === 0);
  if (empty) {
    const braced = empty.replace(/^\$(\d+)(?=\D)/, "$${$1}");
    const hint = braced === empty ? "each * or (group) in the value is one of $1, $2, …" : `write ${braced}`;
    yield finding("empty-reference", path, `${empty} names no group of ${quote(mapping.value)}, so it is empty`, hint);
  } else if (role.includes("{{")) {
    yield finding("trait-template", path, "{{…}} means nothing in a mapping's role", "capture with * and write $1");
  } else if (givesAnyRole(alone)) {
    const message = `this lets the provider pick any role: whoever can name a value of ${quote(mapping.claim)} can have it`;
    yield finding("any-role", path, message, "give the role a fixed prefix, such as sso-$1, or list the roles");
  } else if (known && possibleRoles(alone, known).length === 0) {
    const nearest = nearestName(role, known);
    const subject = references.length > 0 ? `no role fits ${quote(role)}` : `role ${quote(role)} does not exist`;
    const hint = nearest ? `did you mean ${nearest}?` : "create or import it first";
    yield finding("missing-role", path, `${subject}, so anyone who matches is refused`, hint);
  }
}

function* lintMapping(mapping: ClaimMapping, index: number, known?: readonly string[]): Findings {
  const { value, roles } = mapping;
  const at = ["claims_to_roles", index];
  const fault = patternFault(value);
  if (fault) {
    const hint = "patterns are RE2, which has no lookaround and no backreferences";
    return yield finding("invalid-pattern", [...at, "value"], `this mapping is skipped: ${fault}`, hint);
  }
  if (hasUngroupedAlternation(value)) {
    const message = `${quote(value)} matches part of a value, and the rest stays in the role's name`;
    yield finding("ungrouped-alternation", [...at, "value"], message, `write ^(${value.slice(1, -1)})$`);
  }
  if (patternKind(value) !== "regex" && /^\^|^\(\?i\)|\$$|\.[*+]$/.test(value)) {
    const message = `${quote(value)} is not read as a regular expression`;
    yield finding("not-a-regex", [...at, "value"], message, "one must start with ^ and end with $, as in ^(?i)admins$");
  }
  for (const [position, role] of roles.entries()) yield* lintRole(mapping, role, [...at, "roles", position], known);
}

function* lintIssuer({ issuer_url: issuer = "" }: ConnectorSpec): Findings {
  const complain = (message: string, hint: string): Diagnostic => finding("issuer", ["issuer_url"], message, hint);
  const url = parseWebUrl(issuer);
  const provider = providerOf(issuer);
  if (!url) {
    yield complain("issuer_url is not a URL", "it starts with https://");
  } else if (/\b(HOST|REALM|ORG|TENANT)\b/.test(issuer)) {
    yield complain("issuer_url still holds a placeholder", "replace the words in capitals");
  } else if (url.pathname.includes("/.well-known/")) {
    yield complain("issuer_url names the discovery document", "leave out /.well-known/ and what follows");
  } else if (url.protocol === "http:" && !isLoopback(url.hostname)) {
    yield complain("over plain http the secret travels unencrypted, and userinfo is not fetched", "use https");
  } else if (provider !== "generic" && issuer.endsWith("/") !== PRESETS[provider].issuer.endsWith("/")) {
    const hint = `the two must be exactly the same: ${issuer.endsWith("/") ? "remove" : "add"} the last slash`;
    if (url.hostname !== "sts.windows.net")
      yield complain(`${PRESETS[provider].title}'s issuer differs by a slash`, hint);
  }
}

function* lintProvider(spec: ConnectorSpec): Findings {
  const provider = providerOf(spec.issuer_url);
  if (spec.max_age !== undefined && (provider === "google" || provider === "gitlab")) {
    const message = `${PRESETS[provider].title} does not support max_age, so every login would fail`;
    yield finding("max-age-unsupported", ["max_age"], message, "remove max_age");
  }
  if (provider === "gitlab" && spec.prompt !== "none") {
    yield finding("prompt", ["prompt"], "GitLab refuses the prompt that is sent by default", "set prompt: none");
  }
  if (spec.prompt && !/^(none|((login|consent|select_account|create)( |$))+)$/.test(spec.prompt)) {
    yield finding(
      "prompt",
      ["prompt"],
      `${quote(spec.prompt)} is no prompt`,
      "use login, consent, select_account or none",
    );
  }
  const groups = spec.claims_to_roles.findIndex(({ claim }) => claim === "groups");
  if (groups >= 0 && provider === "google" && !spec.google_admin_email) {
    const hint = "map on hd or email, or add a service account";
    yield finding("no-groups", ["claims_to_roles", groups, "claim"], "Google's tokens hold no groups", hint);
  }
  if (groups >= 0 && provider === "okta" && !spec.scope?.includes("groups")) {
    yield finding("no-groups", ["scope"], "Okta sends groups only when asked", "add groups to scope");
  }
}

function* lintSettings(spec: ConnectorSpec): Findings {
  for (const [index, url] of spec.redirect_url.entries()) {
    if (URL.parse(url)?.pathname === CALLBACK_PATH) continue;
    yield finding(
      "redirect",
      ["redirect_url", index],
      `${quote(url)} is not a callback URL`,
      `write https://HOST${CALLBACK_PATH}`,
    );
  }
  for (const [index, pattern] of (spec.client_redirect_settings?.allowed_https_hostnames ?? []).entries()) {
    const path = ["client_redirect_settings", "allowed_https_hostnames", index];
    const fault = patternFault(pattern);
    if (fault) yield finding("invalid-pattern", path, fault, "it allows no host");
    if (pattern === "*")
      yield finding("any-host", path, "this lets any site receive a login's token", "name your hosts");
  }
  if (spec.allow_unverified_email && (spec.username_claim || "email") === "email") {
    const message = "anyone who can set their own address at the provider can sign in under another person's name";
    yield finding("unverified-email", ["allow_unverified_email"], message, "set username_claim to sub");
  }
  if (spec.mfa && spec.mfa.enabled === undefined) {
    yield finding("mfa", ["mfa"], "the mfa block is unused", "add enabled: true");
  } else if (spec.mfa?.enabled && !spec.mfa.client_id) {
    yield finding("mfa", ["mfa", "client_id"], "the MFA client has no ID", "it does not inherit the login client's");
  }
}

/** `roleNames` are the roles that exist, where they are known. */
export function lintConnector({ spec }: Connector, roleNames?: readonly string[]): Diagnostic[] {
  return [
    ...lintIssuer(spec),
    ...spec.claims_to_roles.flatMap((mapping, index) => [...lintMapping(mapping, index, roleNames)]),
    ...lintProvider(spec),
    ...lintSettings(spec),
  ];
}
