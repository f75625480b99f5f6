import { expect, test } from "vitest";
import { pathOf, readCompareAddress, type CompareAddress } from "./address";

test("a comparison comes back from its address, whatever its text holds", () => {
  const address: CompareAddress = {
    first: { names: ["a&b", "c,d #"] },
    second: { names: [], yaml: "# 100% + é\nenv: '^a|b$'\n" },
    dialect: "rbac-linter",
    aspect: "denies",
  };
  expect(readCompareAddress(pathOf(address))).toEqual(address);
});

test("pasted text stays out of the part that is sent to the server", () => {
  expect(pathOf({ first: { yaml: "x" }, second: { yaml: "" }, dialect: "teleport" })).toBe("/compare#first=x&second=");
});

test("values that mean nothing fall back to the defaults", () => {
  expect(readCompareAddress("?dialect=x&aspect=y#%")).toEqual({
    first: { names: [] },
    second: { names: [] },
    dialect: "teleport",
  });
});
