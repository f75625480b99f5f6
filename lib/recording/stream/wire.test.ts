import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DamageError } from "@/lib/recording/damage";
import { seeded } from "@/lib/testing/seeded";
import { formatTime, parseTime } from "./time";
import { delimitedField, varintField, WireReader } from "./wire";

const integer = fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(0n, 2n ** 32n), fc.bigInt(-200n, 200n));
const fields = fc.array(
  fc.tuple(fc.integer({ min: 1, max: 2 ** 29 - 1 }), fc.oneof(integer, fc.string({ unit: "binary", size: "medium" }))),
);

test("fields are written as a protobuf library writes them, and read back", () => {
  const property = fc.property(fields, (fields) => {
    const writer = new BinaryWriter();
    for (const [number, value] of fields) {
      if (typeof value === "string") writer.tag(number, WireType.LengthDelimited).string(value);
      else writer.tag(number, WireType.Varint).int64(value);
    }
    const bytes = Buffer.from(writer.finish());
    const own = fields.map(([n, value]) =>
      typeof value === "string" ? delimitedField(n, value) : varintField(n, value),
    );
    expect(Buffer.concat(own).toString("hex")).toBe(bytes.toString("hex"));

    const read = [];
    for (const wire = new WireReader(bytes); wire.next();) {
      read.push([wire.number, wire.wireType === WireType.Varint ? BigInt(wire.integer(true)) : wire.text()]);
    }
    expect(read).toEqual(fields);
  });
  fc.assert(property, seeded(300));
});

test("any bytes are fields that lie one after another within them, or damage", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 24 }), (bytes) => {
    const wire = new WireReader(Buffer.from(bytes));
    try {
      for (let before = 0; wire.next(); before = wire.end) expect(wire.start).toBeGreaterThan(before);
      expect(wire.end).toBe(bytes.length);
    } catch (error) {
      if (!(error instanceof DamageError)) throw error;
    }
  });
  fc.assert(property, seeded(2000));
});

test("a time keeps its nanoseconds", () => {
  const seconds = fc.integer({ min: -62135596800, max: 253402300799 });
  const property = fc.property(seconds, fc.nat(999_999_999), (seconds, nanoseconds) => {
    const text = formatTime(seconds, nanoseconds);
    expect(Date.parse(text)).toBe(seconds * 1000 + Math.floor(nanoseconds / 1e6));
    expect(parseTime(text)).toEqual({ seconds, nanoseconds });
  });
  fc.assert(property, seeded(500));
});
