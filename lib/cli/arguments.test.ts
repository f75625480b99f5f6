import { Command, InvalidArgumentError } from "commander";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseTargetParam, TARGET_KINDS, targetParam } from "@/lib/locks/targets";
import { readResourcesOrThrow } from "@/lib/resources/read";
import { textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { commaList, portNumber, positiveCount, reference } from "./arguments";
import { registerRecord } from "./commands/record";
import { runCommand } from "./testing/run-command";

const word = textFrom("aé=/:. -", 6).map((text) => `a${text}z`);

test("a number is taken only as it would be printed, and in range", () => {
  const attempt = (parse: (text: string) => number, text: string) => {
    try {
      return parse(text);
    } catch (error) {
      expect(error).toBeInstanceOf(InvalidArgumentError);
    }
  };
  const property = fc.property(fc.oneof(textFrom("12e.x- ", 6), fc.nat(70_000).map(String)), (text) => {
    const whole = String(Math.abs(parseInt(text))) === text ? Number(text) : undefined;
    expect(attempt(positiveCount, text)).toBe(whole || undefined);
    expect(attempt(portNumber, text)).toBe(whole <= 65535 ? whole : undefined);
  });
  fc.assert(property, seeded(500));
});

test("lists, references and lock targets keep their parts", () => {
  const field = fc.constantFrom(...Object.keys(TARGET_KINDS));
  const property = fc.property(fc.array(fc.array(word)), field, word, (flags, field, name) => {
    expect(flags.reduce((earlier, items) => commaList(items.join(", "), earlier), [])).toEqual(flags.flat());
    expect(reference(`role/${name}`)).toEqual({ kind: "role", name });
    expect(parseTargetParam(targetParam({ field, value: name }))).toEqual({ field, value: name });
  });
  fc.assert(property, seeded(200));
});

test("a label's key ends at its first equals sign", () => {
  const key = fc.oneof(textFrom("ab/.", 3).filter(Boolean), fc.constant("__proto__"));
  const property = fc.property(fc.array(fc.tuple(key, textFrom("a=, \n")), { minLength: 1 }), (labels) => {
    const program = new Command();
    registerRecord(program);
    const [record] = program.commands;
    record.parseOptions(labels.flatMap(([key, value]) => ["--label", `${key}=${value}`]));
    expect(Object.entries(record.opts().label)).toEqual([...new Map(labels)]);
  });
  fc.assert(property, seeded());
});

test("--claims-to-roles comes out in the connector as it went in", () => {
  vi.stubEnv("DATABASE_URL", "").stubEnv("GATEHOUSE_DATA_DIR", temporaryFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  const mapping = fc.record({ claim: word, value: word, roles: fc.array(word, { minLength: 1, maxLength: 3 }) });
  const property = fc.asyncProperty(fc.array(mapping, { minLength: 1, maxLength: 3 }), async (mappings) => {
    const { stdout } = await runCommand([
      ..."sso configure oidc --offline --name n --id i --secret s --issuer-url https://idp.test".split(" "),
      ..."--ignore-missing-roles --redirect-url https://console.test/v1/webapi/oidc/callback".split(" "),
      ...mappings.flatMap(({ claim, value, roles }) => ["--claims-to-roles", [claim, value, ...roles].join()]),
    ]);
    expect(readResourcesOrThrow(stdout).resources[0].value.spec).toMatchObject({ claims_to_roles: mappings });
  });
  return fc.assert(property, seeded(30));
});
