import { expect, test } from "vitest";
import { displayName, resourceLabels } from "./labels";

test.each([
  ["node", "cmd_labels"],
  ["app", "dynamic_labels"],
  ["db", "dynamic_labels"],
  ["kube_cluster", "dynamic_labels"],
])("a dynamic label of a %s beats the static one, even when empty", (kind, field) => {
  const metadata = { labels: { env: "prod", team: "web", os: null } };
  const spec = { [field]: { env: { result: "" }, arch: { result: "arm64" } } };
  const labels = Object.fromEntries(resourceLabels({ kind, metadata, spec }));
  expect(labels).toEqual({ env: "", team: "web", os: "", arch: "arm64" });
});

test("a desktop has no dynamic labels", () => {
  const desktop = { kind: "windows_desktop", spec: { dynamic_labels: { env: { result: "prod" } } } };
  expect(resourceLabels(desktop).size).toBe(0);
});

test("a node goes by its hostname when it has one", () => {
  expect(displayName({ kind: "node", metadata: { name: "71a7" }, spec: { hostname: "db-1" } })).toBe("db-1");
  expect(displayName({ kind: "node", metadata: { name: "71a7" }, spec: { hostname: "" } })).toBe("71a7");
  expect(displayName({ kind: "app", metadata: { name: "wiki" }, spec: { hostname: "x" } })).toBe("wiki");
});
