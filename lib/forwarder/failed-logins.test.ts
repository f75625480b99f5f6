import { expect, test } from "vitest";
import { FailedLogins } from "./failed-logins";

const NOW = Date.parse("2030-01-01T00:00:00Z");

/** For each failure, given in seconds from now, when the lock that it causes ends. */
function lockEnds(seconds: number[], lockForMs = 600_000) {
  const logins = new FailedLogins({ "lock-failed-attempts-count": 3, "lock-period": 60_000, "lock-for": lockForMs });
  return seconds.map((second) => {
    const fields = { event: "user.login", user: "ada", time: new Date(NOW + second * 1000).toISOString() };
    const lock = logins.count({ fields, json: JSON.stringify(fields) }, NOW);
    return lock ? ((lock.expiresAtMs ?? Infinity) - NOW) / 1000 : null;
  });
}

test.each([
  ["the third failure locks, and a fourth extends", [-30, -20, -10, -5], [null, null, 590, 595]],
  ["the period slides", [-100, -50, -39, -38], [null, null, null, 562]],
  ["failures far apart lock nobody, however fast they are read", [-500, -300, -100], [null, null, null]],
  ["a late event completes a run", [-10, -30, -20], [null, null, 590]],
  ["a late event shortens no lock", [-3, -2, -1, -203, -202, -201], [null, null, 599, null, null, null]],
  ["an event that is read again counts once", [-30, -20, -20, -30], [null, null, null, null]],
  ["a lock that would be over is not made", [-602, -601, -600], [null, null, null]],
  ["a clock that runs ahead lengthens no lock", [9000, 9001, 9002], [null, null, 600]],
])("%s", (_name, seconds, ends) => {
  expect(lockEnds(seconds)).toEqual(ends);
});

test("a lock-for of 0 is for ever", () => {
  expect(lockEnds([-3, -2, -1], 0)).toEqual([null, null, Infinity]);
});
