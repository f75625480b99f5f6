import { expect, test } from "vitest";
import { STARTER_NAMES, starterText } from "@/components/policies/starters";
import { readResources } from "@/lib/resources/read";
import { copyOfRole, NEW_ROLE } from "./starters";

test.each([NEW_ROLE, ...STARTER_NAMES.map(starterText)])("what an editor starts from is valid: %#", (text) => {
  expect(readResources(text)).toMatchObject({ resources: [{}], diagnostics: [] });
});

test("a copy keeps the comments, and nothing of the original's life in a cluster", () => {
  const metadata = "  revision: abc\n  labels:\n    teleport.internal/resource-type: preset\n";
  expect(copyOfRole("dev", `# Why.\nkind: role\nmetadata:\n  name: dev\n${metadata}`)).toBe(
    "# Why.\nkind: role\nmetadata:\n  name: dev-copy\n",
  );
});
