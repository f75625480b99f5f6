import { expect, test } from "vitest";
import { toPlace } from "@/lib/rbac/matrix/directory";
import { vocabularyOf } from "./vocabulary";

const place = (kind: "node" | "db", labels: object) => toPlace(kind, "name", { kind, metadata: { labels } });

const suggest = vocabularyOf({
  roles: [{ metadata: { name: "ops" }, spec: { allow: { logins: ["root"], rules: [{ resources: ["lock"] }] } } }],
  members: [{ name: "ann", roles: [], traits: { logins: ["ann", "root"], "urn:team": ["a"] } }],
  places: [
    place("node", { env: "dev" }),
    place("node", { env: "prod" }),
    place("node", { env: "prod" }),
    place("db", { engine: "pg" }),
  ],
});
const TEMPLATES = ['{{external["urn:team"]}}', "{{internal.logins}}"];

test.each([
  ["spec.allow.node_labels", ["env", "*"]],
  ["spec.deny.db_labels", ["engine", "*"]],
  ["spec.never.node_labels.env", ["prod", "dev", "*", ...TEMPLATES]],
  ["spec.allow.node_labels.constructor", ["*", ...TEMPLATES]],
  ["spec.allow.logins", ["{{internal.logins}}", "root", TEMPLATES[0], "ann"]],
  ["spec.allow.rules.resources", ["lock"]],
  ["spec.allow.request.roles", ["ops"]],
  ["spec.within", ["ops"]],
  ["metadata.description", []],
])("%s", (path, values) => {
  expect(suggest(path.split("."))).toMatchObject(values.map((value) => ({ value })));
});
