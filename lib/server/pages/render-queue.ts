/**
 * Gives pages their turns, in order of arrival. Pages that render together all finish last, and meanwhile keep their
 * thread from anything else, so each thread takes only a few.
 */
import { AsyncResource } from "node:async_hooks";
import type { PageRequest, RenderedPage } from "./render";

export interface Renderer {
  render(request: PageRequest): Promise<RenderedPage>;
  /** For how long its thread has had nothing to do, in all. */
  idleMs(): number;
}

/** A page gives its turn to the next while it waits for the store: when its thread idles, or else after this long. */
const TURN_MS = 1000;
const LOOK_EVERY_MS = 4;

interface Waiting {
  ownThreadOnly: boolean;
  /** Its client has left. */
  isGone(): boolean;
  /** Without a renderer, it has lost its turn. */
  start(renderer?: Renderer): Promise<unknown>;
}

export class RenderQueue {
  /** How many more pages each can take. */
  readonly #room = new Map<Renderer, number>();
  #waiting: Waiting[] = [];

  constructor(
    private readonly own: Renderer,
    turns: number,
  ) {
    this.add(own, turns);
  }

  get length(): number {
    return this.#waiting.length;
  }

  add(renderer: Renderer, turns: number): void {
    this.#room.set(renderer, turns);
    this.#advance();
  }

  remove(renderer: Renderer): void {
    this.#room.delete(renderer);
  }

  /** Undefined if the client left before its turn. */
  render(request: PageRequest, options: Omit<Waiting, "start">): Promise<RenderedPage | undefined> {
    return new Promise((resolve, reject) => {
      const start: Waiting["start"] = async (renderer) =>
        renderer ? renderer.render(request).then(resolve, reject) : resolve(undefined);
      // Its turn begins as another's ends, and it must not be logged as that one.
      this.#waiting.push({ ...options, start: AsyncResource.bind(start) });
      this.#advance();
    });
  }

  #advance(): void {
    for (let at = 0; at < this.#waiting.length;) {
      const free = [...this.#room.keys()].filter((renderer) => this.#room.get(renderer)! > 0);
      if (free.length === 0) return;
      const next = this.#waiting[at]!;
      const renderer = free.find((each) => each === this.own || !next.ownThreadOnly);
      if (!renderer) at++;
      else {
        this.#waiting.splice(at, 1);
        if (next.isGone()) void next.start();
        else this.#takeTurn(renderer, next);
      }
    }
  }

  #takeTurn(renderer: Renderer, { start }: Waiting): void {
    const changeRoom = (by: number): void => {
      const room = this.#room.get(renderer);
      if (room !== undefined) this.#room.set(renderer, room + by);
    };
    changeRoom(-1);
    let over = false;
    const end = (): void => {
      if (over) return;
      over = true;
      clearInterval(timer);
      changeRoom(1);
      this.#advance();
    };
    const [endsAt, idleMs] = [performance.now() + TURN_MS, renderer.idleMs()];
    const timer = setInterval(() => {
      if (performance.now() >= endsAt || renderer.idleMs() - idleMs >= LOOK_EVERY_MS / 2) end();
    }, LOOK_EVERY_MS);
    void start(renderer).then(end);
  }
}
