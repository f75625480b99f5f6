import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { stringify } from "smol-toml";
import { expect, test } from "vitest";
import { readIdentity } from "@/lib/client/identity";
import { isError } from "@/lib/resources/diagnostic";
import { savedForm, spoiling, textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { parsePage } from "./event";
import { resolveSettings } from "./settings/resolve";
import { SETTING_ENTRIES } from "./settings/table";
import { readTomlFile } from "./settings/toml-file";
import { Checkpoint } from "./state/files";

const BASE = {
  storage: "state",
  "teleport-identity": "identity",
  "fluentd-url": "https://localhost/a",
  "fluentd-session-url": "https://localhost/s",
};
const resolve = (bytes: Uint8Array) => resolveSettings({ file: readTomlFile("a.toml", bytes) });

test("a file gives the settings that the same flags do, however it is saved", () => {
  const chosen = fc.record({
    storage: textFrom('é\\"#=[ ').map((text) => `/${text}`),
    batch: fc.integer({ min: 1, max: 100_000 }),
    timeout: fc.integer({ min: 1, max: 999 }).map((seconds) => `${seconds}s`),
    "dry-run": fc.boolean(),
    types: fc.array(fc.constantFrom("exec", "user.login")),
  });
  const property = fc.property(chosen, savedForm, (chosen, save) => {
    const values = { ...BASE, ...chosen };
    const flags = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, String(value)]));
    const { settings } = resolve(save(stringify(values)));
    expect(settings).toMatchObject({ storage: chosen.storage, batch: chosen.batch, types: chosen.types });
    expect(settings).toEqual(resolveSettings({ flags }).settings);
  });
  fc.assert(property, seeded(200));
});

test("any value of any setting, in a spoilt file too, gives settings or an error", () => {
  const name = fc.constantFrom(...SETTING_ENTRIES.map(([name]) => name));
  const value = fc.constantFrom("1", "nan", '""', "[[]]", "[{a=1}]", "{a=1}", "2030-01-31", "12:00:00", "true", '"1y"');
  const property = fc.property(name, value, fc.option(spoiling), (name, value, spoil) => {
    const bytes = Buffer.from(`${stringify({ ...BASE, [name]: undefined })}\n${name} = ${value}\n`);
    const { settings, diagnostics } = resolve(spoil ? spoil(bytes) : bytes);
    expect(settings === undefined).toBe(diagnostics.some(isError));
  });
  fc.assert(property, seeded(1000));
});

test("an identity file gives its token however it is saved", () => {
  const property = fc.property(textFrom("0123456789abcdef", 64), savedForm, (digits, save) => {
    expect(readIdentity(save(`gatehouse_token_${digits}\n`))).toEqual({ token: `gatehouse_token_${digits}` });
  });
  fc.assert(property, seeded());
});

test("each event of a page keeps its own text", () => {
  const event = fc.tuple(textFrom('"\\{}[],a'), fc.bigInt(), fc.json({ maxDepth: 2 }));
  const property = fc.property(fc.array(event), (events) => {
    const texts = events.map(([name, id, more]) => `{"event":${JSON.stringify(name)}, "id":${id},"more":${more}}`);
    const page = parsePage(`{"events":[${texts}],"cursor":"a1","others":[{}]}`);
    expect(page.events).toEqual(texts.map((json) => ({ json, fields: JSON.parse(json) })));
  });
  fc.assert(property, seeded(300));
});

test("a position that a power cut has left unfinished falls back to the flushed one", () => {
  const path = join(temporaryFolder(), "position.json");
  const value = { position: { cursor: "a123", done: 45 } };
  new Checkpoint(path).save(value);
  const whole = readFileSync(path);
  const property = fc.property(fc.nat(whole.length), fc.nat(8), (kept, zeros) => {
    writeFileSync(path, Buffer.concat([whole.subarray(0, kept), Buffer.alloc(zeros)]));
    expect(new Checkpoint(path).load()).toEqual(value);
  });
  fc.assert(property, seeded());
});
