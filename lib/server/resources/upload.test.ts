import { expect, test } from "vitest";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import { getResource, holdsOnlyPresets } from "./queries";
import { importUpload, previewUpload } from "./upload";

const app = (name: string, uri = "http://a") =>
  `kind: app\nversion: v3\nmetadata: {name: ${name}}\nspec: {uri: ${uri}}\n`;
const file = (name: string, ...documents: string[]) => ({ name, bytes: Buffer.from(documents.join("---\n")) });

test("a preview puts changes first, and stores nothing", async () => {
  const context = await testContext();
  await importText(context, `${app("same")}---\n${app("moved")}`);
  const { plan } = await previewUpload(context, [file("a.yaml", app("same"), app("added"), app("moved", "http://b"))]);
  expect(plan!.entries.map(({ name, status }) => `${name} ${status}`)).toEqual([
    "moved changed",
    "added new",
    "same unchanged",
  ]);
  await expect(getResource(context, "app", "added")).rejects.toMatchObject({ code: "not_found" });
});

test("a large preview counts everything and lists only some", async () => {
  const apps = Array.from({ length: 500 }, (_, index) => app(`app-${index}`));
  const { plan } = await previewUpload(await testContext(), [file("a.yaml", ...apps)]);
  expect([plan!.counts.new, plan!.entries.length]).toEqual([500, 200]);
});

test("an error in one file is shown with its line, and stops all of them", async () => {
  const context = await testContext();
  const files = [file("good.yaml", app("good")), file("bad.yaml", app("bad", "[1]"))];
  expect(await previewUpload(context, files)).toEqual({
    diagnostics: [expect.objectContaining({ file: "bad.yaml", line: 4, excerpt: "spec: {uri: [1]}" })],
  });
  await expect(importUpload(context, files, "")).rejects.toThrow("bad.yaml:4");
  expect(await holdsOnlyPresets(context)).toBe(true);
});

test("of two files with the same resource the later wins, with a warning", async () => {
  const context = await testContext();
  const files = [file("a.yaml", app("wiki")), file("b.yaml", app("wiki", "http://b"))];
  const { diagnostics, plan } = await previewUpload(context, files);
  expect(diagnostics).toMatchObject([{ severity: "warning", code: "duplicate-name", file: "b.yaml" }]);
  await importUpload(context, files, plan!.fingerprint);
  expect((await getResource(context, "app", "wiki")).value.spec).toEqual({ uri: "http://b" });
});

test("an empty file is pointed out", async () => {
  const { diagnostics } = await previewUpload(await testContext(), [file("empty.yaml", "# nothing\n")]);
  expect(diagnostics).toMatchObject([{ code: "empty", file: "empty.yaml" }]);
});

test("someone who can write nothing gets no preview", async () => {
  const reader = contextWithRules(await testContext(), [{ resources: ["*"], verbs: ["list", "read"] }]);
  await expect(previewUpload(reader, [file("a.yaml", "{")])).rejects.toMatchObject({ code: "forbidden" });
});
