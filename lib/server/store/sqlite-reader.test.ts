import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { SqliteReader } from "./sqlite-reader";

function open() {
  const folder = mkdtempSync(join(tmpdir(), "gatehouse-test-"));
  const writer = new Database(join(folder, "test.db"));
  writer.exec(`PRAGMA journal_mode = WAL; CREATE TABLE t (n INTEGER, text TEXT DEFAULT '1');
    INSERT INTO t (n) SELECT key FROM json_each('${JSON.stringify(Array(250).fill(0))}')`);
  const reader = new SqliteReader(join(folder, "test.db"), 0);
  onTestFinished(() => (reader.close(), writer.close(), rmSync(folder, { recursive: true })));
  return { writer, reader, rows: async (sql, ...args) => (await reader.execute({ sql, args })).rows };
}

// The driver fetches a hundred rows at a time. A statement that stayed open would pin the reader to the past.
test.each([0, 1, 99, 100, 101, 200])("a statement that gave %i rows holds no snapshot", async (count) => {
  const { writer, rows } = open();
  expect(await rows("SELECT n FROM t LIMIT ?", count)).toHaveLength(count);
  writer.exec("UPDATE t SET n = -1");
  expect(await rows("SELECT DISTINCT n FROM t")).toEqual([[-1n]]);
  expect(await rows("SELECT n FROM t LIMIT ?", 1)).toEqual([[-1n]]);
});

test("nor does one that failed half-way, and it can be run again", async () => {
  const { writer, rows } = open();
  writer.exec("UPDATE t SET text = '{' WHERE n = 150");
  await expect(rows("SELECT json(text) FROM t")).rejects.toThrow("malformed JSON");
  writer.exec("UPDATE t SET text = '2'");
  expect(await rows("SELECT json(text) FROM t")).toEqual(Array(250).fill(["2"]));
});

test("values keep their types, and large integers their digits", async () => {
  const { rows } = open();
  const [row] = await rows("SELECT ?, ?, ?, ?, ?, ?", 2n ** 62n + 1n, 1.5, true, null, "é", Buffer.from([1, 2]));
  expect(row).toEqual([2n ** 62n + 1n, 1.5, 1n, null, "é", new Uint8Array([1, 2]).buffer]);
  for (const value of [undefined, NaN]) await expect(rows("SELECT ?", value)).rejects.toThrow("cannot be passed");
});

test("it writes nothing, and reads nothing once closed", async () => {
  const { reader, rows } = open();
  await expect(rows("DELETE FROM t")).rejects.toThrow("readonly");
  reader.close();
  await expect(rows("SELECT 1")).rejects.toThrow("closed");
});
