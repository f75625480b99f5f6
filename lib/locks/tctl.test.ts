import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { tctlCommand } from "./tctl";
import { lockOn } from "./testing/locks";

test("the command has a flag for each field", () => {
  const lock = lockOn(
    "a",
    { user: "bob", mfa_device: "d-1" },
    { message: "Lost key", expires: "2036-01-01T00:00:00Z" },
  );
  expect(tctlCommand(lock)).toBe(
    "tctl lock --user=bob --mfa-device=d-1 --message='Lost key' --expires=2036-01-01T00:00:00Z",
  );
});

test("there is no command that would drop a field", () => {
  expect(tctlCommand(lockOn("a", { user: "bob", linux_desktop: "ws-1" }))).toBeUndefined();
});

test.each(["it's $HOME `x` \\ é!", "two\nlines' \\ \x1b[31m\u202e", "-rf *"])(
  "a shell reads %j back as it was",
  (user) => {
    const command = tctlCommand(lockOn("a", { user }))!;
    expect(command).not.toMatch(/\p{Cc}/u);
    const output = execFileSync("bash", ["-c", `tctl() { printf '%s|' "$@"; }; ${command}`], { encoding: "utf8" });
    expect(output).toBe(`lock|--user=${user}|`);
  },
);
