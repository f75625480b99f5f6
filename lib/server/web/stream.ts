import { setImmediate as nextTurn } from "node:timers/promises";

/** A body that is made as the client reads it. The first piece is awaited here, so that a refusal still sets the status. */
export async function streamOf(pieces: AsyncGenerator<string | Uint8Array>): Promise<ReadableStream<Uint8Array>> {
  const first = await pieces.next();
  const pass = (
    next: IteratorResult<string | Uint8Array>,
    controller: ReadableStreamDefaultController<Uint8Array>,
  ): void => (next.done ? controller.close() : controller.enqueue(Buffer.from(next.value)));
  return new ReadableStream({
    start: (controller) => pass(first, controller),
    async pull(controller) {
      // SQLite answers without a turn of the event loop, so other requests would never get one.
      await nextTurn();
      pass(await pieces.next(), controller);
    },
    cancel: async () => void (await pieces.return(undefined)),
  });
}
