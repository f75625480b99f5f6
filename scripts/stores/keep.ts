// Fills a small store on each engine with this checkout's build, and keeps it in fixtures/stores/VERSION with what it answered.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { createAccount } from "@/e2e/support/accounts";
import { startServer, type RunningServer } from "@/e2e/support/server";
import { createDatabase, TEST_DATABASE_URL } from "@/lib/server/store/testing/databases";
import { setupText, startStandIn } from "@/lib/server/summaries/testing/stand-in";
import { fixturePath } from "@/lib/testing/fixtures";
import { version } from "@/package.json";

const PLAIN = "cbd7d611-ef34-46f3-9df0-c4553545c0d3";
const ENCRYPTED = "2bcc7a3a-6118-499c-973a-a77e059049dc";
const RESOURCES = readFileSync(new URL("resources.yaml", import.meta.url), "utf8");
const ENCRYPTION = `{ kind: session_recording_config, version: v2, metadata: { name: session-recording-config },
  spec: { encryption: { enabled: true } } }`;

async function summarise({ cli }: RunningServer, sid: string): Promise<void> {
  await cli(["recordings", "import", fixturePath(`recordings/${sid}.tar`)]);
  const summary = (): Promise<string> => cli(["recordings", "summary", sid, "--json"]).catch(String);
  await expect.poll(summary, { timeout: 60_000 }).toContain("SUMMARY_STATE_SUCCESS");
}

/** Returns a token of the account `ada`. */
async function fill(server: RunningServer, modelUrl: string): Promise<string> {
  const { cli } = server;
  await createAccount(server, "ada");
  await cli(["create", "-f", "-"], RESOURCES);
  await cli(["create", "-f", "-"], RESOURCES.replace("[grace]", "[grace, ubuntu]"));
  await cli(["rm", "role/retired"]);
  await cli(["users", "add", "invited", "--roles", "auditor"]);
  await cli(["sso", "rotate-key"]);
  await cli(["audit", "import", fixturePath("cluster/audit")]);
  await cli(["create", "-f", "-"], setupText(modelUrl));
  await summarise(server, PLAIN);
  await cli(["create", "-f", "-"], ENCRYPTION);
  await summarise(server, ENCRYPTED);
  return (await cli(["auth", "sign", "--user", "ada", "--ttl", "1y", "--out", "-"])).trim();
}

async function ask({ cli }: RunningServer, madeAt: string): Promise<{ args: string[]; stdout: string }[]> {
  const kinds = "role user node role_policy login_rule oidc lock inference_model inference_policy";
  const questions = [
    ...kinds.split(" ").map((kind) => ["get", kind, "--format", "json", "--with-secrets"]),
    ["get", "role/on-call", "--format", "yaml"],
    ["audit", "search", "--json", "--to", madeAt, "--type", "role.created", "--type", "session.end"],
    ["audit", "search", "--json", "--to", madeAt, "mallo"],
    ["recordings", "search", "--json", "marker"],
    ...[PLAIN, ENCRYPTED].map((sid) => ["play", sid, "--format", "text"]),
    ...[PLAIN, ENCRYPTED].map((sid) => ["recordings", "summary", sid, "--json"]),
  ];
  const answers = [];
  for (const args of questions) answers.push({ args, stdout: await cli(args) });
  return answers;
}

async function keep(folder: string, databaseUrl?: string): Promise<void> {
  const model = await startStandIn();
  const server = await startServer([], { DATABASE_URL: databaseUrl });
  try {
    const token = await fill(server, model.url);
    await server.kill("SIGTERM");
    const madeAt = new Date().toISOString();
    const answers = await ask(server, madeAt);
    const events = (await server.cli(["audit", "search", "--json"])).trimEnd().split("\n").length;
    const filter = (path: string): boolean => !/\/(url|signals|incoming|\.replicas|.*-shm)$/.test(path);
    cpSync(server.dataDir, join(folder, "data"), { recursive: true, filter });
    writeFileSync(join(folder, "answers.json"), `${JSON.stringify({ madeAt, token, events, answers }, null, 1)}\n`);
    if (databaseUrl) {
      const dump = execFileSync("pg_dump", ["--inserts", "--no-owner", "--no-privileges", databaseUrl]).toString();
      // The lines for psql alone would stop any other client.
      writeFileSync(join(folder, "dump.sql"), dump.replace(/^\\(un)?restrict .*\n/gm, ""));
    } else {
      await server.cli(["backup", "--with-key", join(folder, "backup.tar")]);
    }
  } finally {
    model.close();
    await server.stop();
  }
}

const release = fixturePath(`stores/${version}`);
if (!TEST_DATABASE_URL) throw new Error("Set TEST_DATABASE_URL to a PostgreSQL server on which to create a database.");
if (existsSync(release)) throw new Error(`The store of ${version} is kept already, and is never made again.`);
mkdirSync(release, { recursive: true });
const database = await createDatabase();
try {
  await keep(join(release, "sqlite"));
  await keep(join(release, "postgresql"), database.url);
} catch (error) {
  rmSync(release, { recursive: true });
  throw error;
} finally {
  await database.drop();
}
