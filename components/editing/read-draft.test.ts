import { expect, test } from "vitest";
import { readDraft } from "./read-draft";

const role = (name: string) => `kind: role\nversion: v7\nmetadata:\n  name: ${name}\n`;

test.each([
  ["", "dev", /must hold a role/, undefined],
  ["kind: user\nmetadata: {name: dev}", "dev", /must hold a role/, 1],
  [`${role("dev")}---\n${role("other")}`, "dev", /one role only/, 6],
  [role("renamed"), "dev", /must stay "dev"/, 4],
  [role("ops"), undefined, /is taken/, 4],
])("%j cannot be saved", (text, name, message, line) => {
  const { resource, diagnostics } = readDraft(text, "role", name, [{ name: "ops" }]);
  expect([resource, diagnostics[0].message, diagnostics[0].line]).toEqual([
    undefined,
    expect.stringMatching(message),
    line,
  ]);
});
