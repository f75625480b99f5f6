import { setTimeout as sleep } from "node:timers/promises";
import { MessageChannel } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { ServiceError } from "@/lib/server/errors";
import { StoreOutage } from "@/lib/server/store/outage";
import { Calls } from "./calls";

function connected(answerHere, answerThere) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  return [new Calls(port1, answerHere), new Calls(port2, answerThere)];
}

test("each question gets its own answer, in whatever order, and may ask one back", async () => {
  const [here, there] = connected(
    async (ms) => `after ${ms}`,
    async (ms) => sleep(ms).then(() => there.ask(ms)),
  );
  expect(await Promise.all([30, 0, 10].map((ms) => here.ask(ms)))).toEqual(["after 30", "after 0", "after 10"]);
});

test("a refusal, an outage and a fault each arrive as what they are", async () => {
  const errors = [new ServiceError("invalid", "no"), new StoreOutage("away"), new TypeError("ours")];
  const [here] = connected(undefined, (index) => Promise.reject(errors[index]));
  await expect(here.ask(0)).rejects.toMatchObject({ code: "invalid", message: "no" });
  await expect(here.ask(1)).rejects.toBeInstanceOf(StoreOutage);
  await expect(here.ask(2)).rejects.toThrow("TypeError: ours");
});

test("nobody waits for a thread that has ended", async () => {
  const [here] = connected(undefined, () => new Promise(() => {}));
  const open = here.ask("before");
  here.breakOff("it has ended");
  await expect(open).rejects.toThrow("it has ended");
  await expect(here.ask("after")).rejects.toThrow("it has ended");
});
