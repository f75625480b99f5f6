import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { describeOnEachEngine, temporaryStore } from "@/lib/server/store/testing/stores";
import { seal, unseal } from "./seal";
import { deleteSecrets, readSecret, secretNames, writeSecret } from "./vault";

const NAME = { owner: "oidc/okta", name: "spec.client_secret" };

afterEach(() => vi.unstubAllEnvs());

async function storeWithSecret(engine: "sqlite" | "postgresql" = "sqlite") {
  const store = await temporaryStore(engine);
  await store.write((tx) => writeSecret(tx, NAME, "hunter2 \0 ü"));
  return { store, keyFile: join(store.dataDir, "secret.key") };
}

describeOnEachEngine((engine) => {
  test("a secret comes back as it went in, and is not in its row", async () => {
    const { store, keyFile } = await storeWithSecret(engine);
    expect(await readSecret(store, NAME)).toBe("hunter2 \0 ü");
    expect(JSON.stringify(await store.db.secret.findMany())).not.toContain("hunter2");
    expect(statSync(keyFile).mode & 0o777).toBe(0o600);
    await store.write((tx) => deleteSecrets(tx, NAME.owner));
    expect(await secretNames(store, NAME.owner)).toEqual([]);
  });
});

test("a lost key is named as the cause, and entering the secret again mends it", async () => {
  const { store, keyFile } = await storeWithSecret();
  rmSync(keyFile);
  await expect(readSecret(store, NAME)).rejects.toThrow(
    /the key is missing; put the secret.key .* GATEHOUSE_SECRET_KEY/,
  );
  await store.write((tx) => writeSecret(tx, { ...NAME, name: "other" }, "new"));
  await expect(readSecret(store, NAME)).rejects.toThrow("encrypted with another key");
  await store.write((tx) => writeSecret(tx, NAME, "again"));
  expect(await readSecret(store, NAME)).toBe("again");
});

test("the key may move to the environment, in hex or base64, or be saved again by an editor", async () => {
  const { store, keyFile } = await storeWithSecret();
  const hex = readFileSync(keyFile, "utf8").trim();
  writeFileSync(keyFile, `\ufeff${hex}\r\n`, "utf16le");
  expect(await readSecret(store, NAME)).toContain("hunter2");
  rmSync(keyFile);
  for (const key of [hex, Buffer.from(hex, "hex").toString("base64")]) {
    vi.stubEnv("GATEHOUSE_SECRET_KEY", key);
    expect(await readSecret(store, NAME)).toContain("hunter2");
  }
  vi.stubEnv("GATEHOUSE_SECRET_KEY", "a passphrase");
  await expect(readSecret(store, NAME)).rejects.toThrow("GATEHOUSE_SECRET_KEY must hold 32 bytes");
});

test("first uses at once agree on one key, and a sealed text opens only under its own label", async () => {
  const store = await temporaryStore("sqlite");
  const sealed = await Promise.all(["a", "b", "c"].map((text) => seal(store, "one", text)));
  expect(await Promise.all(sealed.map((each) => unseal(store, "one", each)))).toEqual(["a", "b", "c"]);
  await expect(unseal(store, "another", sealed[0])).rejects.toThrow("is damaged");
});
