import { expect, test } from "vitest";
import { importText, testContext } from "@/lib/server/testing/contexts";
import { saveEditedText } from "./edit";
import { getResource } from "./queries";
import { deleteResource } from "./save";

const role = (name: string) => `kind: role\nversion: v7\nmetadata: {name: ${name}}\n`;

test.each([
  ["nothing", ""],
  ["another name", role("other")],
  ["a second resource", `${role("dev")}---\n${role("other")}`],
])("an editor's text that holds %s is refused", async (_, text) => {
  const context = await testContext();
  await importText(context, role("dev"));
  const { revision } = await getResource(context, "role", "dev");
  await expect(saveEditedText(context, { kind: "role", name: "dev", text, revision })).rejects.toThrow(
    "and nothing else",
  );
});

test("a new resource takes its name from the text, and replaces nothing", async () => {
  const context = await testContext();
  const edit = { kind: "role", text: role("dev"), revision: null };
  expect(await saveEditedText(context, edit)).toEqual({ status: "saved", name: "dev" });
  await expect(saveEditedText(context, edit)).rejects.toThrow("already exists");
});

test("a save that comes second is told what the resource has become", async () => {
  const context = await testContext();
  await importText(context, role("dev"));
  const { revision } = await getResource(context, "role", "dev");
  const save = (comment: string, revision: string | null) =>
    saveEditedText(context, { kind: "role", name: "dev", text: comment + role("dev"), revision });
  const theirs = { yaml: `# theirs\n${role("dev")}`, revision: expect.any(String) };

  await save("# theirs\n", revision);
  expect(await save("# mine\n", revision)).toMatchObject({ status: "conflict", theirs });
  expect(await save("# mine\n", null)).toMatchObject({ status: "conflict", theirs });
  await deleteResource(context, "role", "dev");
  expect(await save("# mine\n", revision)).toEqual({ status: "conflict", theirs: { yaml: "", revision: null } });
});

test("comments on the far side of a separator are kept", async () => {
  const context = await testContext();
  await saveEditedText(context, { kind: "role", text: `# above\n---\n${role("dev")}---\n# below\n`, revision: null });
  expect((await getResource(context, "role", "dev")).source).toBe(`# above\n${role("dev")}# below\n`);
});
