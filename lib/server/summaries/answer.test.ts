import fc from "fast-check";
import { expect, test } from "vitest";
import { RISK_LEVELS } from "@/lib/recording/summary";
import { spoiling, textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { readAnswer } from "./answer";

const prose = textFrom([...'{}"\\\n a', "```", "<think>", "</think>"]).map((text) => `a${text}z`);
const answer = fc.record({
  title: fc.constant("Deployed"),
  summary: prose,
  risk_level: fc.constantFrom(...RISK_LEVELS),
  needs_review: fc.boolean(),
  timeline: fc.array(fc.record({ time: fc.constant("1:05"), title: fc.constant("Ran"), quote: prose })),
});
const wrapping = fc.constantFrom(
  (json: string) => json,
  (json: string) => `Here it is: ${json} Anything else?`,
  (json: string) => `As {asked}:\n\`\`\`json\n${json}\n\`\`\`\n`,
  (json: string) => `<think>Perhaps {"title": 1}</think>\n${json}`,
);
const reply = fc
  .tuple(answer, wrapping, fc.nat(2))
  .map(([answer, wrap, indent]) => ({ answer, text: wrap(JSON.stringify(answer, null, indent)) }));

test("an answer is found among thinking, fences and chatter, whatever it holds itself", () => {
  fc.assert(
    fc.property(reply, ({ answer, text }) => void expect(readAnswer(text)).toEqual(answer)),
    seeded(300),
  );
});

test("a spoilt reply gives a whole answer, or a fault that repeats none of it", () => {
  const property = fc.property(reply, spoiling, ({ answer, text }, spoil) => {
    const read = readAnswer(spoil(Buffer.from(text)).toString());
    if ("fault" in read) expect(read.fault).not.toContain(answer.title);
    else expect(Object.keys(read).sort()).toEqual(Object.keys(answer).sort());
  });
  fc.assert(property, seeded(500));
});

test("a model that opens a fence and then only breaks lines does not hang the reader", () => {
  expect(readAnswer(`\`\`\`json${"\n".repeat(2 ** 20)}`)).toEqual({ fault: "it is not JSON" });
});
