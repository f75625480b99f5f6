import { expect, test } from "vitest";
import { checkAccess } from "./access";
import { allowing } from "./testing/roles";

test.each([
  ["app_server", "app", "app_labels"],
  ["db_server", "database", "db_labels"],
  ["kube_server", "cluster", "kubernetes_labels"],
])("a %s is judged by the resource inside it", (kind, field, selector) => {
  const resource = {
    kind,
    metadata: { name: "agent", labels: { env: "prod" } },
    spec: { [field]: { metadata: { name: "inner", labels: { env: "dev" } } } },
  };
  const reaches = (env: string) =>
    checkAccess({ roles: [allowing({ [selector]: { env } })], user: { name: "alice" }, resource }).allowed;
  expect([reaches("dev"), reaches("prod")]).toEqual([true, false]);
});
