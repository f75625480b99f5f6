import { expect, test } from "vitest";
import type { Context } from "@/lib/server/context";
import { createLocks } from "@/lib/server/locks/manage";
import { importResources } from "@/lib/server/resources/import";
import { deleteResource } from "@/lib/server/resources/save";
import { PASSWORD, roleWithRules, secretOf, signedInAs, testContext } from "@/lib/server/testing/contexts";
import { inviteAccount, resetAccount, updateAccount } from "./accounts";
import { redeemLink } from "./enrolment";
import type { IssuedLink } from "./links";

const DEAD = "this link has been used or has expired";

const use = ({ store }: Context, link: IssuedLink) =>
  redeemLink(store, { secret: secretOf(link), password: PASSWORD }, {});
const invite = (maker: Context, name: string, roles: string[] = []) =>
  inviteAccount(maker, name, { roles, traits: {} });
const setRecruiter = (host: Context, verbs: string[]) =>
  importResources(host, [roleWithRules("recruiter", [{ resources: ["user"], verbs }])], { overwrite: true });

test.each([{ user: "eve" }, { role: "editor" }])(
  "a link rests while its maker is under a lock on %o",
  async (target) => {
    const host = await testContext();
    const link = await invite(await signedInAs(host, "eve", ["editor"]), "spare", ["gatehouse-admin"]);
    const [lock] = await createLocks(host, { targets: [target] });
    await expect(use(host, link)).rejects.toThrow(DEAD);

    await deleteResource(host, "lock", lock.metadata.name);
    await expect(use(host, link)).resolves.toHaveProperty("secret");
  },
);

test("a link works only while its maker could make it again", async () => {
  const host = await testContext();
  await setRecruiter(host, ["create"]);
  const eve = await signedInAs(host, "eve", ["recruiter"]);
  const [plain, promoted, late] = [await invite(eve, "a"), await invite(eve, "b"), await invite(eve, "c")];
  await updateAccount(host, "b", { roles: ["gatehouse-admin"] });
  await expect(use(host, promoted)).rejects.toThrow(DEAD);
  await expect(use(host, plain)).resolves.toHaveProperty("secret");

  await setRecruiter(host, ["list"]);
  await expect(use(host, late)).rejects.toThrow(DEAD);
});

test("taking an account back with a reset ends the links that it made", async () => {
  const host = await testContext();
  const link = await invite(await signedInAs(host, "ada", ["editor"]), "spare", ["editor"]);
  await use(host, await resetAccount(host, "ada"));
  await expect(use(host, link)).rejects.toThrow(DEAD);
});

test("no lock stands in the way of the host's links", async () => {
  const host = await testContext();
  await createLocks(host, { targets: [{ user: host.actor.name }] });
  await expect(use(host, await invite(host, "rescue"))).resolves.toHaveProperty("secret");
});
