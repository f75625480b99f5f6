import { DamageError } from "@/lib/recording/damage";
import { textOf, type SessionEvent } from "@/lib/recording/event";
import type { DesktopChange } from "@/lib/recording/playback";
import { WireReader } from "@/lib/recording/stream/wire";

const MAX_SIDE = 8192;

/** `rdp` is screen data that only an RDP decoder could draw. */
export type DesktopMessage = DesktopChange | { type: "notice"; text: string; failed: boolean } | { type: "rdp" };

function screenSize(width = 0, height = 0): DesktopMessage | undefined {
  const fits = Math.min(width, height) > 0 && Math.max(width, height) <= MAX_SIDE;
  return fits ? { type: "size", width, height } : undefined;
}

function tile(left: number, top: number, png: Uint8Array): DesktopMessage {
  const bytes = Buffer.from(png);
  // A few bytes of PNG can claim a picture of many gigabytes.
  if (!screenSize(bytes.readUInt32BE(16), bytes.readUInt32BE(20))) throw new RangeError("the tile is too large");
  return { type: "tile", left, top, png: bytes.toString("base64") };
}

function fromBinary(bytes: Buffer): DesktopMessage | undefined {
  const word = (index: number): number => bytes.readUInt32BE(1 + 4 * index);
  switch (bytes[0]) {
    case 1:
      return screenSize(word(0), word(1));
    case 2:
      return tile(word(0), word(1), bytes.subarray(17));
    case 27:
      return tile(word(1), word(2), bytes.subarray(21, 21 + word(0)));
    case 3:
      return { type: "pointer", x: word(0), y: word(1) };
    case 4:
      return { type: "button", pressed: bytes[2] === 1 };
    case 9:
    case 28:
      return {
        type: "notice",
        text: bytes.toString("utf8", 5, 5 + word(0)),
        failed: bytes[0] === 9 || bytes[5 + word(0)] === 2,
      };
    case 29:
      return { type: "rdp" };
    case 31:
      return screenSize(bytes.readUInt16BE(5), bytes.readUInt16BE(7));
  }
}

/** The field at a path of field numbers. */
function find(message: Buffer, ...path: number[]): WireReader | undefined {
  const wire = new WireReader(message);
  while (wire.next()) {
    if (wire.number === path[0])
      return path.length === 1 ? wire : find(message.subarray(wire.start, wire.end), ...path.slice(1));
  }
  return undefined;
}

function fromProtobuf(message: Buffer): DesktopMessage | undefined {
  const int = (...path: number[]): number => find(message, ...path)?.int() ?? 0;
  if (find(message, 3)) return tile(int(3, 1, 1), int(3, 1, 2), find(message, 3, 2)?.raw() ?? new Uint8Array());
  if (find(message, 2)) return screenSize(int(2, 1, 3), int(2, 1, 4));
  if (find(message, 10)) return screenSize(int(10, 1), int(10, 2));
  if (find(message, 4)) return { type: "rdp" };
  if (find(message, 7)) return { type: "pointer", x: int(7, 1), y: int(7, 2) };
  if (find(message, 8)) return { type: "button", pressed: int(8, 2) !== 0 };
  if (find(message, 11)) return { type: "notice", text: find(message, 11, 1)?.text() ?? "", failed: int(11, 2) === 3 };
  return undefined;
}

/** What a `desktop.recording` event holds, in either of Teleport's encodings. */
export function desktopMessage(event: SessionEvent): DesktopMessage | undefined {
  const [binary, protobuf] = [textOf(event, "message"), textOf(event, "tdpb_message")];
  try {
    return protobuf
      ? fromProtobuf(Buffer.from(protobuf, "base64").subarray(4))
      : fromBinary(Buffer.from(binary, "base64"));
  } catch (error) {
    if (!(error instanceof RangeError || error instanceof DamageError)) throw error;
    return { type: "notice", text: "A damaged screen update was left out", failed: true };
  }
}
