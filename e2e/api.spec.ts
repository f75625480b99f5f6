import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PUBLIC } from "@/app/testing/exemptions";
import { roleYaml } from "@/lib/server/resources/testing/documents";
import { fixturePath } from "@/lib/testing/fixtures";
import { apiAs, createAccount } from "./support/accounts";
import { builtActions, postAction } from "./support/actions";
import { expect, test } from "./support/test";

test("a resource is created, read, replaced and deleted, and a stale revision gets a conflict", async ({ server }) => {
  const { api } = await apiAs(server, "ada", ["editor"]);
  const path = `/resources/role/${encodeURIComponent("team/é 100%")}`;
  const put = (body: string, headers = {}, query = "") => api(path + query, { method: "PUT", body, headers });
  const text = roleYaml("team/é 100%");

  expect((await put(text, { "If-Match": "*" })).status).toBe(409);
  const created = await put(text);
  expect(created.status).toBe(201);
  const role = await (await api(path)).json();
  expect(`"${role.metadata.revision}"`).toBe(created.headers.get("etag"));

  role.spec.allow.logins = ["root"];
  expect((await put(JSON.stringify(role))).status).toBe(200);
  const stale = { "If-Match": created.headers.get("etag")! };
  for (const conflict of [
    await put(JSON.stringify(role)),
    await put(text, stale),
    await api(path, { method: "DELETE", headers: stale }),
  ]) {
    expect([conflict.status, (await conflict.json()).error.code]).toEqual([409, "stale_revision"]);
  }
  expect((await put(text, { "If-None-Match": "*" })).status).toBe(409);
  expect((await put(text, { "If-Match": "*" })).status).toBe(200);
  expect((await put(JSON.stringify(role), {}, "?force=true")).status).toBe(200);
  expect(await (await api(path, { headers: { Accept: "application/yaml" } })).text()).toContain("logins:\n    - root");

  const page = await api("/resources/roles?offset=4&limit=1");
  expect([page.headers.get("x-total-count"), await page.json()]).toMatchObject([
    "5",
    [{ metadata: { name: "team/é 100%" } }],
  ]);
  expect((await api(path, { method: "DELETE" })).status).toBe(204);
  expect((await api(path)).status).toBe(404);
});

test("bad requests say what is wrong", async ({ server }) => {
  const { api } = await apiAs(server, "ada", ["editor"]);
  const answer = async (path: string, method = "GET", body?: string) => {
    const response = await api(path, { method, body });
    return [response.status, (await response.json()).error];
  };
  const saying = (text: string) => ({ message: expect.stringContaining(text) });

  expect(await answer("/resources/role/dev", "PUT", roleYaml("dev").replace("logins", "login"))).toMatchObject([
    400,
    { diagnostics: [{ line: 7, column: 5 }] },
  ]);
  expect(await answer("/resources/role/dev", "PUT", roleYaml("other"))).toMatchObject([
    400,
    saying("metadata.name differs"),
  ]);
  expect(await answer("/resources/role/dev", "PUT", "")).toMatchObject([400, saying("holds no resource")]);
  expect(await answer("/resources/role?limit=-1")).toMatchObject([400, saying("limit")]);
  expect(await answer("/resources/rol")).toMatchObject([404, saying('no resources of kind "rol"; it keeps role,')]);
  expect(await answer("/tokens", "POST", "{")).toMatchObject([400, saying("not JSON")]);
  expect(await answer("/tokens", "POST", " ".repeat(2 ** 20 + 1))).toMatchObject([413, saying("larger than 1 MiB")]);
});

test("the command line works on a remote console, within the token's rights", async ({ server }) => {
  const identity = (name: string) => join(server.dataDir, name);
  const remote = (name: string, ...args: string[]) =>
    server.cli(["--addr", server.url, "--identity", identity(name), ...args]);
  // As Notepad would save it.
  writeFileSync(identity("ada"), `\ufeff${(await apiAs(server, "ada", ["editor"])).token}\r\n`, "utf16le");
  const users = fixturePath("cluster/get/users.yaml");

  expect(await remote("ada", "create", fixturePath("cluster/get/roles.yaml"))).toContain(
    "role 'dev' has been created\n",
  );
  expect(await remote("ada", "create", users)).toContain('user "bob" has been created\n');
  await expect(remote("ada", "create", users)).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining("use -f"),
  });
  expect(await remote("ada", "get", "users")).toBe(readFileSync(users, "utf8"));

  await remote("ada", "auth", "sign", "--user", "bob", "--out", identity("bob"));
  await expect(remote("bob", "get", "roles")).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('access denied to perform action "list" on "role"'),
  });
  expect(await remote("ada", "rm", "users/bob")).toBe('user "bob" has been deleted\n');
  await expect(remote("bob", "get", "nodes")).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining("revoked"),
  });
});

test("no action of the build answers a stranger, apart from the ways in", async ({ server }) => {
  const answering = [];
  for (const { id, name } of builtActions()) {
    const response = await postAction(server.url, id, {});
    if (!(await response.text()).includes('"code":"unauthenticated"')) answering.push(name);
  }
  expect(builtActions().length).toBeGreaterThan(answering.length);
  expect(answering.filter((name) => !PUBLIC.includes(`action ${name}`))).toEqual([]);
});

test("a session's cookie does nothing in a request from another site", async ({ server }) => {
  const { name, value } = await createAccount(server, "ada");
  const headers = { Cookie: `${name}=${value}`, Origin: "http://other.test" };
  const url = `${server.url}/api/v1/resources/role/auditor`;
  expect((await fetch(url, { method: "DELETE", headers })).status).toBe(403);
  expect((await postAction(server.url, "signTokenAction", { user: "ada", ttlMs: 1000 }, headers)).status).toBe(403);
  expect((await fetch(url, { method: "DELETE", headers: { ...headers, Origin: server.url } })).status).toBe(204);
});
