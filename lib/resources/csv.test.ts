import { expect, test } from "vitest";
import { csvLine } from "./csv";

test("quotes what would end a cell or a record", () => {
  expect(csvLine(["plain", "a,b", 'say "hi"', "a;b", "two\nlines", ""])).toBe(
    'plain,"a,b","say ""hi""","a;b","two\nlines",',
  );
});

test.each(["=1+1", "+1", "-1", "@SUM(A1)", " =1", "＝1"])("%s is kept from being a formula", (text) => {
  expect(csvLine([text])).toBe(`'${text}`);
});
