import fc from "fast-check";
import { expect, test } from "vitest";
import { delimitedField, varintField } from "@/lib/recording/stream/wire";
import { spoiling } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { desktopMessage } from "./message";

const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();
const pair = (number: number, a: number, b: number) => delimitedField(number, varintField(1, a), varintField(2, b));

/** Each message, in the old binary form and in protobuf. */
const side = fc.integer({ min: 1, max: 8192 });
const message = fc.tuple(side, side).chain(([a, b]) => {
  const png = Buffer.concat([Buffer.alloc(16), words(a, b)]);
  const tile = { type: "tile", left: b, top: a, png: png.toString("base64") };
  return fc.constantFrom(
    { meant: { type: "size", width: a, height: b }, binary: [1, ...words(a, b)], protobuf: pair(10, a, b) },
    { meant: { type: "pointer", x: a, y: b }, binary: [3, ...words(a, b)], protobuf: pair(7, a, b) },
    {
      meant: tile,
      binary: [27, ...words(png.length, b, a, 0, 0), ...png],
      protobuf: delimitedField(3, pair(1, b, a), delimitedField(2, png)),
    },
  );
});

function readBoth(binary: Buffer, protobuf: Buffer) {
  const event = { ei: 0, event: "desktop.recording", time: "" };
  return [
    desktopMessage({ ...event, message: binary.toString("base64") }),
    desktopMessage({ ...event, tdpb_message: Buffer.concat([words(protobuf.length), protobuf]).toString("base64") }),
  ];
}

test("a message means the same in both encodings", () => {
  const property = fc.property(message, ({ meant, binary, protobuf }) => {
    expect(readBoth(Buffer.from(binary), protobuf)).toEqual([meant, meant]);
  });
  fc.assert(property, seeded(200));
});

test("a spoilt message is no crash, and claims no picture past the limit", () => {
  const property = fc.property(message, spoiling, ({ binary, protobuf }, spoil) => {
    for (const read of readBoth(spoil(Buffer.from(binary)), spoil(protobuf))) {
      const png = read?.type === "tile" && Buffer.from(read.png, "base64");
      const sides = png
        ? [png.readUInt32BE(16), png.readUInt32BE(20)]
        : read?.type === "size"
          ? [read.width, read.height]
          : [];
      expect(sides.filter((side) => side < 1 || side > 8192)).toEqual([]);
    }
  });
  fc.assert(property, seeded(1000));
});
