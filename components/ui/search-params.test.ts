import { expect, test } from "vitest";
import { pageParam, sortParam, withParams } from "./search-params";

test("changes keep the other parameters and leave empty ones out", () => {
  expect(withParams("/p", { q: "", page: undefined, a: ["x y", "&"] }, "q=old&page=3&sort=-name")).toBe(
    "/p?sort=-name&a=x+y&a=%26",
  );
  expect(withParams("/p", { q: "" }, "q=old")).toBe("/p");
});

test.each(["0", "-2", "1.5", "abc", "1e9", "99999999999999999999", ""])("page %j falls back to the first", (page) => {
  expect(pageParam({ page })).toBe(1);
});

test("a repeated parameter counts once", () => {
  expect(pageParam({ page: ["3", "4"] })).toBe(3);
});

test("an unknown sort column falls back to the first, ascending", () => {
  expect(sortParam({ sort: "-secret" }, ["name", "updated"])).toEqual({ by: "name", descending: false });
  expect(sortParam({ sort: "-updated" }, ["name", "updated"])).toEqual({ by: "updated", descending: true });
});
