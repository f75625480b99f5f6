import type { RunningServer } from "./server";
import { expect } from "./test";

/** Many clients at once, which is what makes a server render on further threads. */
export function crowdAt(server: RunningServer, { name, value }: { name: string; value: string }) {
  async function ask(path: string) {
    const response = await fetch(server.url + path, { headers: { cookie: `${name}=${value}` }, redirect: "manual" });
    return { status: response.status, headers: response.headers, text: await response.text() };
  }

  const lineOf = (id: string | null) => server.output().match(new RegExp(`^.*"${id}".*"msg":"request".*\n`, "m"))?.[0];

  /** Thirty answers, each with its line of the log. */
  async function askAtOnce(path: string) {
    const answers = await Promise.all(Array.from({ length: 30 }, () => ask(path)));
    const lines = () => answers.map(({ headers }) => lineOf(headers.get("x-request-id")));
    await expect.poll(lines).not.toContain(undefined);
    return answers.map((answer, index) => ({ ...answer, logged: JSON.parse(lines()[index]!) }));
  }

  const threadsIn = (answers: { logged: { thread?: number } }[]) => new Set(answers.map(({ logged }) => logged.thread));

  return {
    async untilThreadHasStarted() {
      await expect.poll(async () => threadsIn(await askAtOnce("/tokens")).size, { timeout: 60_000 }).toBe(2);
    },
    /** From the server's own thread and from the other. */
    async askBoth(path: string) {
      const answers = await askAtOnce(path);
      expect(threadsIn(answers).size).toBe(2);
      return answers;
    },
  };
}
