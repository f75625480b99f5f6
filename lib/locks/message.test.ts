import { expect, test } from "vitest";
import { inForceMessage } from "./message";
import { lockOn } from "./testing/locks";

test.each([
  [{ user: "foo@example.com" }, "Hi.", 'lock targeting User:"foo@example.com" is in force: Hi.'],
  [{ user: "a", login: "root", role: "r" }, "Hi.", 'lock targeting User:"a" Role:"r" Login:"root" is in force: Hi.'],
  [{ user: "josé" }, "", String.raw`lock targeting User:"jos\303\251" is in force`],
  [{ device: 'a"\\\n\r\t\x7f' }, "é", String.raw`lock targeting Device:"a\"\\\n\r\t\177" is in force: é`],
  [{ server_id: "🔒" }, undefined, String.raw`lock targeting ServerID:"\360\237\224\222" is in force`],
])("%j with the message %j", (target, message, expected) => {
  expect(inForceMessage(lockOn("a", target, { message }))).toBe(expected);
});
