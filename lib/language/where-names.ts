/** `map` holds strings and `list-map` lists. `other` is a number, a bool or a record: no function is true of it. */
export type FieldType = "string" | "list" | "map" | "list-map" | "other";

export function fields(root: string, names: Partial<Record<FieldType, string>>): [string, FieldType][] {
  return Object.entries(names).flatMap(([type, list]) =>
    list.split(/\s+/).map((name): [string, FieldType] => [`${root}.${name}`, type as FieldType]),
  );
}

const METADATA = {
  string: "kind sub_kind version metadata.name metadata.namespace metadata.description metadata.revision",
  map: "metadata.labels",
};

/** The names that a `where` and an inference filter share. */
export const COMMON_FIELDS = [
  ...fields("user", { ...METADATA, list: "spec.roles", "list-map": "spec.traits" }),
  ...fields("resource", METADATA),
  ...fields("session", {
    list: `participants initial_command user_roles access_requests kubernetes_users kubernetes_groups db_roles`,
    map: "server_labels kubernetes_labels db_labels desktop_labels",
    "list-map": "user_traits",
    other: "ei interactive enhanced_recording time session_start session_stop recorded",
  }),
];

const FIELD_TYPES = new Map([
  ...COMMON_FIELDS,
  ...fields("ssh_session", {
    string: "id namespace login server_id server_hostname server_addr cluster_name kind owner",
    list: "participants",
  }),
  ...fields("session_tracker", {
    string: "session_id kind state hostname address login cluster kube_cluster host_user",
    list: "participants host_roles",
  }),
  ...fields("host_cert", { string: "host_id node_name cluster_name role", list: "principals", other: "ttl" }),
]);

/** The type of a name in a `where`, or undefined when Teleport has no such name. */
export function fieldType(path: readonly string[]): FieldType | undefined {
  const known = FIELD_TYPES.get(path.join("."));
  if (known) return known;
  // An end event's other fields, and a resource's spec, vary by kind and by release.
  const open = (path[0] === "session" && path.length === 2) || (path[0] === "resource" && path[1] === "spec");
  return open ? "string" : undefined;
}
