import { afterEach, expect, test, vi } from "vitest";
import { groupBy, lastOfEach, slicesOf } from "./lists";
import { backOffMs } from "./time";
import { isBareOrigin, isLoopback, parseWebAddress, parseWebUrl } from "./urls";

afterEach(() => vi.restoreAllMocks());

test("lists keep their order when they are grouped, thinned or sliced", () => {
  const words = ["ant", "bee", "ape", "cow", "bat"];
  expect([...groupBy(words, (word) => word[0])]).toEqual([
    ["a", ["ant", "ape"]],
    ["b", ["bee", "bat"]],
    ["c", ["cow"]],
  ]);
  expect(lastOfEach(words, (word) => word[0])).toEqual(["ape", "bat", "cow"]);
  expect([...slicesOf(words, 2)]).toEqual([["ant", "bee"], ["ape", "cow"], ["bat"]]);
  expect([...slicesOf([], 2)]).toEqual([]);
});

test("a back-off doubles up to its limit, however long the outage, and chance takes off half at most", () => {
  const delays = () => [0, 1, 2, 5000].map((failures) => backOffMs(failures, { firstMs: 100, longestMs: 300 }));
  const random = vi.spyOn(Math, "random").mockReturnValue(1);
  expect(delays()).toEqual([100, 200, 300, 300]);
  random.mockReturnValue(0);
  expect(delays()).toEqual([50, 100, 150, 150]);
});

test("only http and https are web URLs, and an address without a scheme is https", () => {
  for (const text of ["", "example.com:443", "file:///etc", "javascript:1"]) expect(parseWebUrl(text)).toBeUndefined();
  expect(parseWebAddress("example.com:3025")?.href).toBe("https://example.com:3025/");
  expect(parseWebAddress("HTTP://example.com")?.href).toBe("http://example.com/");
  expect(parseWebAddress("ftp://example.com")).toBeUndefined();
});

test("an origin is bare without a path, a query or credentials", () => {
  const urls = ["https://a.test:8443", "https://a.test/x", "https://a.test?x", "https://me@a.test"];
  expect(urls.map((url) => isBareOrigin(new URL(url)))).toEqual([true, false, false, false]);
});

test("a name that only starts like a loopback address is none", () => {
  expect(["localhost", "127.8.0.1", "::1", "[::1]"].every(isLoopback)).toBe(true);
  expect(["127.example.com", "127.0.0.1.example.com", "localhost.example.com"].some(isLoopback)).toBe(false);
});
