import { PNG } from "pngjs";
import type { DesktopChange } from "@/lib/recording/playback";
import { THUMBNAIL_SIZE, thumbnailSvg } from "@/lib/recording/thumbnail";

/** Decoding is slow, and the first screens are enough to tell a session by. */
const PIXEL_BUDGET = 16_000_000;

/** Paints a desktop's tiles onto a small picture. */
export class DesktopThumbnail {
  #picture: PNG | undefined;
  #scale = 1;
  #pixelsLeft = PIXEL_BUDGET;

  add(change: DesktopChange): void {
    if (this.#pixelsLeft <= 0) return;
    if (change.type === "size") {
      this.#scale = Math.min(1, THUMBNAIL_SIZE.width / change.width);
      this.#picture = new PNG({
        width: Math.ceil(change.width * this.#scale),
        height: Math.ceil(change.height * this.#scale),
      });
    }
    if (change.type !== "tile" || !this.#picture) return;
    try {
      this.#paint(this.#picture, PNG.sync.read(Buffer.from(change.png, "base64")), change);
    } catch {
      // The player says so when a tile is damaged. A thumbnail can do without it.
    }
  }

  svg(): string {
    if (!this.#picture) return thumbnailSvg("");
    const png = PNG.sync.write(this.#picture).toString("base64");
    return thumbnailSvg(
      `<image width="100%" height="100%" preserveAspectRatio="xMinYMin slice" href="data:image/png;base64,${png}"/>`,
    );
  }

  #paint(picture: PNG, tile: PNG, { left, top }: { left: number; top: number }): void {
    this.#pixelsLeft -= tile.width * tile.height;
    const scale = this.#scale;
    for (let y = Math.ceil(top * scale); y < picture.height && y / scale < top + tile.height; y++) {
      for (let x = Math.ceil(left * scale); x < picture.width && x / scale < left + tile.width; x++) {
        const from =
          4 * (Math.max(0, Math.floor(y / scale) - top) * tile.width + Math.max(0, Math.floor(x / scale) - left));
        tile.data.copy(picture.data, 4 * (y * picture.width + x), from, from + 4);
      }
    }
  }
}
