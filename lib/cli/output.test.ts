import { expect, test } from "vitest";
import { formatTable, printable } from "./output";

test("escape sequences, line breaks and direction marks are spelled out", () => {
  expect(printable("a\u001b[2Jb\nc\u009bd\u202e")).toBe("a\\u001b[2Jb\\u000ac\\u009bd\\u202e");
});

test("ordinary text in any script is left alone", () => {
  expect(printable("zoë 管理者 👩‍💻")).toBe("zoë 管理者 👩‍💻");
});

test("a table's cell cannot add a row", () => {
  expect(formatTable(["Name", "Roles"], [["a\nb", "dev"]]).split("\n")).toEqual([
    "Name     Roles",
    "-------- -----",
    "a\\u000ab dev",
  ]);
});
