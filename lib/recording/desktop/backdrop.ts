import type { DesktopChange } from "@/lib/recording/playback";

/** A screen of tiles on a grid is a few MiB. Past this they lie on no grid, and the player starts from further back. */
const MAX_CHARACTERS = 32 * 2 ** 20;
/** A backdrop is stored once this many times its size has been drawn since the last, which bounds what they add. */
const SPACING = 4;

/** In base64, these characters hold a PNG's width and height. */
const sizeIn = (png: string): string => png.slice(20, 32);
const lengthOf = (change: DesktopChange | undefined): number => (change?.type === "tile" ? change.png.length : 0);

/** The changes that still show on a desktop: a snapshot that takes no decoding, as a tile hides any of its place and size. */
export class Backdrop {
  readonly #showing = new Map<string, DesktopChange>();
  #characters = 0;
  #drawnSince = 0;

  add(change: DesktopChange): void {
    if (this.#characters > MAX_CHARACTERS) return;
    const key = change.type === "tile" ? `${change.left} ${change.top} ${sizeIn(change.png)}` : change.type;
    const earlier = this.#showing.get(key);
    if (change.type === "size") {
      if (earlier?.type === "size" && earlier.width === change.width && earlier.height === change.height) return;
      this.#showing.clear();
      this.#characters = 0;
    }
    this.#showing.delete(key);
    this.#showing.set(key, change);
    this.#characters += lengthOf(change) - lengthOf(earlier);
    this.#drawnSince += lengthOf(change);
  }

  takeIfDue(): DesktopChange[] | undefined {
    if (this.#characters > MAX_CHARACTERS || this.#drawnSince < SPACING * this.#characters) return undefined;
    this.#drawnSince = 0;
    return [...this.#showing.values()];
  }
}
