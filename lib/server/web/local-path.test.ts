import { expect, test } from "vitest";
import { localPath } from "./local-path";

test("a path of the console is kept, with its query", () => {
  expect(localPath("/resources/role?q=a%20b")).toBe("/resources/role?q=a%20b");
});

test.each([
  "",
  "https://other.test/",
  "//other.test",
  "/\\other.test",
  "/\t/other.test",
  "/.//other.test",
  "javascript:1",
  "http://",
])("%j leads to the overview", (given) => expect(localPath(given)).toBe("/"));
