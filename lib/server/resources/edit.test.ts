import { expect, test } from "vitest";
import { importText, testContext } from "@/lib/server/testing/contexts";
import { saveEditedText } from "./edit";
import { getResource } from "./queries";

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
