import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { captureLog } from "@/lib/server/logging/testing/capture";
import { publishedKeys } from "@/lib/server/sso/signing-keys";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { loggedEvents, testContext } from "@/lib/server/testing/contexts";
import { checkSecretKey } from "./check";
import { seal } from "./seal";
import { writeSecret } from "./vault";

afterEach(() => vi.unstubAllEnvs());

describeOnEachEngine((engine) => {
  async function withSecret() {
    const context = await testContext(engine);
    const { store } = context;
    expect(await checkSecretKey(store)).toBeUndefined();
    const enter = (owner: string) => store.write((tx) => writeSecret(tx, { owner, name: "secret" }, "hunter2"));
    await enter("oidc/okta");
    expect(await checkSecretKey(store)).toBeUndefined();
    return { context, store, enter, keyFile: join(store.dataDir, "secret.key") };
  }

  test("a key that is missing, another or malformed is told apart", async () => {
    const { store, keyFile } = await withSecret();
    rmSync(keyFile);
    expect(await checkSecretKey(store)).toMatch(/is missing, so the secrets of oidc\/okta .* put the secret.key/);
    vi.stubEnv("GATEHOUSE_SECRET_KEY", "ab".repeat(32));
    expect(await checkSecretKey(store)).toMatch(/is not the one that was in use, so the secrets of oidc\/okta/);
    vi.stubEnv("GATEHOUSE_SECRET_KEY", "short");
    expect(await checkSecretKey(store)).toContain("must hold 32 bytes");
  });

  test("nothing that a visitor can do replaces a lost key", async () => {
    const { store, keyFile } = await withSecret();
    rmSync(keyFile);
    await expect(seal(store, "a sign-in", "state")).rejects.toThrow("the secret key is missing");
    await expect(publishedKeys(store)).rejects.toThrow("the secret key is missing");
    expect(existsSync(keyFile)).toBe(false);
  });

  test("entering a secret does, and both logs say so until all are entered again", async () => {
    const { entries } = captureLog();
    const { context, store, enter, keyFile } = await withSecret();
    expect([entries(), await loggedEvents(context)]).toEqual([[], []]);
    rmSync(keyFile);
    await enter("oidc/other");
    expect(entries()).toMatchObject([{ level: "error", msg: expect.stringContaining("a new secret.key was made") }]);
    expect(await loggedEvents(context)).toMatchObject([{ event: "secret_key.create" }]);
    expect(await checkSecretKey(store)).toContain("the secrets of oidc/okta cannot be read");
    await enter("oidc/okta");
    expect(await checkSecretKey(store)).toBeUndefined();
  });
});
