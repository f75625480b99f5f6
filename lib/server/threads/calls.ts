import type { MessagePort, Worker } from "node:worker_threads";
import { type Reply, replyOf, resultOf } from "./reply";

type Message<Question> = { id: number; question: Question } | { id: number; reply: Reply };

/** Questions in both directions between two threads, any number at a time. */
export class Calls<Asked, Answered> {
  readonly #open = new Map<number, (reply: Reply) => void>();
  #count = 0;
  #failure?: Reply;

  constructor(
    private readonly port: MessagePort | Worker,
    answer: (question: Answered) => Promise<unknown>,
  ) {
    port.on("message", async (message: Message<Answered>) => {
      const { id } = message;
      if ("question" in message) return port.postMessage({ id, reply: await replyOf(answer(message.question)) });
      this.#open.get(id)?.(message.reply);
      this.#open.delete(id);
    });
  }

  async ask(question: Asked): Promise<unknown> {
    if (this.#failure) return resultOf(this.#failure);
    const id = this.#count++;
    this.port.postMessage({ id, question });
    return resultOf(await new Promise<Reply>((resolve) => this.#open.set(id, resolve)));
  }

  /** Fails the questions that are open, and all later ones. */
  breakOff(fault: string): void {
    this.#failure = { fault };
    for (const settle of this.#open.values()) settle(this.#failure);
    this.#open.clear();
  }
}
