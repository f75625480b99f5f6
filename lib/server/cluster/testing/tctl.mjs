/**
 * A stand-in for tctl on a Community cluster of release 8, whose state is a folder. stand-in.test.ts replays real
 * calls against it. Run as: node tctl.mjs FOLDER ARGUMENT...
 */
import { randomUUID } from "node:crypto";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const KINDS = {
  roles: "role",
  users: "user",
  locks: "lock",
  nodes: "node",
  apps: "app",
  db: "db",
  oidc: "oidc",
  windows_desktop: "windows_desktop",
};
/** From later releases, as their documentation has them. */
const ENTERPRISE_KINDS = ["login_rule", "inference_model", "inference_policy", "inference_secret", "app_server"];
const TARGETS = ["user", "role", "login", "node", "mfa_device", "windows_desktop"];
const CONDITIONS =
  /^(logins|rules|request|review_requests|impersonate|aws_role_arns|(node|app|db|cluster|kubernetes|windows_desktop)_labels|db_(names|users)|kubernetes_(groups|users)|windows_desktop_logins)$/;
const OPTIONS = {
  cert_format: "standard",
  enhanced_recording: ["command", "network"],
  forward_agent: false,
  max_session_ttl: "30h0m0s",
  port_forwarding: true,
};
const MISSING = {
  get: { role: (name) => `role ${name} is not found`, oidc: (name) => `OpenID connector '${name}' is not configured` },
  rm: { oidc: (name) => `key /web/connectors/oidc/connectors/${name} is not found` },
};

class Refusal extends Error {}
function refuse(message) {
  throw new Refusal(message);
}
const only = (fields, keep) => Object.fromEntries(Object.entries(fields ?? {}).filter(([key]) => keep(key)));

/** A file for each resource, so that calls can run side by side. */
export function stateIn(folder) {
  const file = (kind, name) => join(folder, kind, `${encodeURIComponent(name)}.json`);
  const read = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined);
  function write(path, value) {
    const draft = join(folder, randomUUID());
    writeFileSync(draft, JSON.stringify(value));
    renameSync(draft, path);
  }
  return {
    get: (kind, name) => read(file(kind, name)),
    list: (kind) =>
      existsSync(join(folder, kind))
        ? readdirSync(join(folder, kind))
            .sort()
            .flatMap((entry) => read(join(folder, kind, entry)) ?? [])
        : [],
    put(value) {
      mkdirSync(join(folder, value.kind), { recursive: true });
      write(file(value.kind, value.metadata.name), { ...value, metadata: { ...value.metadata, id: Date.now() } });
    },
    remove: (kind, name) => rmSync(file(kind, name)),
    /** `{ name, enterprise, denied: [kind], faults: { "start of the arguments": "hang" | "wait" | { stdout, stderr, exit, once? } } }` */
    settings: () => read(join(folder, "settings.json")) ?? {},
    configure: (settings) => write(join(folder, "settings.json"), settings),
  };
}

/** What the cluster stores for a document: it adds defaults, and drops fields that it does not know. */
function admitted(value, { enterprise }) {
  const { kind, version = "", spec = {} } = value;
  if (kind === "lock") {
    const target = only(spec.target, (field) => TARGETS.includes(field));
    if (Object.keys(target).length === 0) refuse("at least one target field must be set");
    return { ...value, spec: { target, ...only(spec, (field) => ["message", "expires"].includes(field)) } };
  }
  if (kind === "role") {
    if (!["v3", "v4"].includes(version)) refuse(`role version "${version}" is not supported`);
    const [allow, deny] = [spec.allow, spec.deny].map((side) => only(side, (field) => CONDITIONS.test(field)));
    return { ...value, spec: { options: { ...OPTIONS, ...spec.options }, allow, deny } };
  }
  if (kind === "oidc" && !enterprise) {
    refuse(
      'creating resources of type "oidc" is only supported in Teleport Enterprise. If you connecting to a Teleport Enterprise Cluster you must install the enterprise version of tctl. https://goteleport.com/teleport/docs/enterprise/',
    );
  }
  return value;
}

async function run(state, [command, reference = ""], flags, stdin) {
  const settings = state.settings();
  function authorise(kind, ...verbs) {
    if (settings.denied?.includes(kind))
      refuse(verbs.map((verb) => `access denied to perform action "${verb}" on "${kind}"`).join(", "));
  }
  if (command === "status")
    return `Cluster  ${settings.name ?? "teleport.example.com"}   \nVersion  8.0.0-alpha.1   \n`;
  if (command === "create") {
    const { parseAllDocuments } = await import("yaml");
    const values = parseAllDocuments(stdin()).map((document) => document.toJS());
    if (values.length === 0) refuse("no resources found, empty input?");
    return values
      .map((value) => {
        const { kind, metadata } = value;
        const called = kind === "role" ? `role '${metadata.name}'` : `${kind} "${metadata.name}"`;
        const stored = admitted(value, settings);
        authorise(kind, "create", "update");
        if (!flags.includes("-f") && state.get(kind, metadata.name))
          refuse(`use -f or --force flag to overwrite\n${called} already exists`);
        state.put(stored);
        return `${called} has been created\n`;
      })
      .join("");
  }

  const [word, ...path] = reference.split("/");
  const name = path.join("/");
  const kinds = [...Object.values(KINDS), ...(settings.enterprise ? ENTERPRISE_KINDS : [])];
  const kind = KINDS[word] ?? kinds.find((known) => known === word);
  if (!kind)
    refuse(
      `unsupported resource: "${word}" - resources should be expressed as 'type/name', for example 'connector/github'`,
    );
  authorise(kind, ...(command === "rm" ? ["delete"] : ["list", "read"]));
  if (name && !state.get(kind, name)) refuse(MISSING[command][kind]?.(name) ?? `${kind} "${name}" is not found`);
  if (command === "rm") {
    if (kind === "role" && state.list("user").some(({ spec }) => spec.roles.includes(name))) {
      refuse("failed to delete role that still in use by a user. Check system server logs for more details.");
    }
    state.remove(kind, name);
    return `${kind} "${name}" has been deleted\n`;
  }
  const expired = ({ spec }) => kind === "lock" && Date.parse(spec.expires) <= Date.now();
  const found = name ? [state.get(kind, name)] : state.list(kind).filter((value) => !expired(value));
  if (kind === "oidc" && !flags.includes("--with-secrets")) for (const { spec } of found) spec.client_secret = "";
  if (kind === "inference_secret") for (const value of found) delete value.spec;
  if (flags.includes("--format=json")) return JSON.stringify(found.length > 0 ? found : null, null, 4);
  const { stringify } = await import("yaml");
  return found.map((value) => stringify(value)).join("---\n");
}

export async function respond(folder, args, stdin) {
  const state = stateIn(folder);
  const [words, flags] = [args.filter((arg) => !arg.startsWith("-")), args.filter((arg) => arg.startsWith("-"))];
  const fault = Object.entries(state.settings().faults ?? {}).find(([start]) => words.join(" ").startsWith(start))?.[1];
  if (fault === "hang") return new Promise(() => setTimeout(() => process.exit(1), 120_000));
  if (fault === "wait") return sleep(50).then(() => respond(folder, args, stdin));
  if (fault?.once) state.configure({ ...state.settings(), faults: {} });
  if (fault) return fault;
  try {
    return { stdout: await run(state, words, flags, stdin), stderr: "", exit: 0 };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { stdout: "", stderr: `\x1b[31mERROR: \x1b[0m${error.message}\n\n`, exit: 1 };
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [folder, ...args] = process.argv.slice(2);
  appendFileSync(join(folder, "calls.log"), `${JSON.stringify(args)}\n`);
  const { stdout, stderr, exit } = await respond(folder, args, () => readFileSync(0, "utf8"));
  process.stdout.write(stdout);
  process.stderr.write(stderr);
  process.exitCode = exit;
}
