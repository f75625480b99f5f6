import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { SAVED_FORMS, textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { readJson } from "./input";
import { localPath } from "./local-path";

const JSON_TEXT = '{\n"user": "zoë"\n}\n';
const read = (body: Uint8Array | string, headers = {}) =>
  readJson(new Request("http://localhost/", { method: "POST", body, headers }), z.unknown());

test.each(SAVED_FORMS)("a JSON body may be a file in %s", async (_name, save) => {
  expect(await read(save(JSON_TEXT))).toEqual({ user: "zoë" });
});

test("a body may be gzipped", async () => {
  expect(await read(gzipSync(JSON_TEXT), { "Content-Encoding": "gzip" })).toEqual({ user: "zoë" });
});

test.each([
  ["in Latin-1, which would name someone else", Buffer.from(JSON_TEXT, "latin1"), {}, /not UTF-8/],
  ["in another compression", JSON_TEXT, { "Content-Encoding": "br" }, /can be gzip, but not "br"/],
  ["that is not the gzip it claims to be", JSON_TEXT, { "Content-Encoding": "gzip" }, /not gzip/],
])("a body %s is refused", async (_name, body, headers, message) => {
  await expect(read(body, headers)).rejects.toMatchObject({ code: "invalid", message: expect.stringMatching(message) });
});

test("no path to return to leads to another site", () => {
  const given = textFrom([..."//\\\\.\t\n@:?#", "..", "%2f", "%2e", "https:", "other.test"], 8);
  fc.assert(
    fc.property(given, (given) => new URL(localPath(given), "https://console.test").origin === "https://console.test"),
    seeded(3000),
  );
});
