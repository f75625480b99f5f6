import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { migrationNames, migrationPath, readModels } from "./schema";

test("every change to the models has its migration (npm run migration)", () => {
  expect(readFileSync(migrationPath(migrationNames().at(-1)!, "models.snapshot"), "utf8")).toBe(readModels());
});
