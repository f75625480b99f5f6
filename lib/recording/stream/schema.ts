/**
 * Teleport's event messages, as `number type jsonName`. A trailing `?` leaves an empty value out of the JSON. A
 * capitalised type is a group, whose keys go straight into the event unless it is given a name.
 */
const GROUPS: Record<string, string> = {
  Meta: "1 int ei, 2 string event, 3 string uid?, 4 string code?, 5 time time, 6 string cluster_name?",
  User: `1 string user?, 2 string login?, 3 string impersonator?, 4 string aws_role_arn?, 5 strings access_requests?,
    6 string azure_identity?, 7 string gcp_service_account?, 8 Device trusted_device?,
    9 string required_private_key_policy?, 10 int user_kind?, 11 string bot_name?, 12 string bot_instance_id?,
    13 int user_origin?, 14 strings user_roles?, 15 traits user_traits?, 16 string user_cluster_name?,
    18 string beam_id?, 19 string bot_scope_of_origin?`,
  Device: "1 string device_id?, 2 int os_type?, 3 string asset_tag?, 4 string credential_id?",
  Session: "1 string sid, 2 string with_mfa?, 3 string private_key_policy?",
  Server: `1 string namespace?, 2 string server_id, 3 string server_hostname?, 4 string server_addr?,
    5 map server_labels?, 6 string forwarded_by?, 7 string server_sub_kind?, 8 string server_version?`,
  Conn: "1 string addr.local?, 2 string addr.remote?, 3 string proto?",
  Client: "1 string user_agent?",
  Status: "1 bool success, 2 string error?, 3 string message?",
  Kube: `1 string kubernetes_cluster?, 2 strings kubernetes_users?, 3 strings kubernetes_groups?,
    4 map kubernetes_labels?`,
  Pod: `1 string kubernetes_pod_name?, 2 string kubernetes_pod_namespace?, 3 string kubernetes_container_name?,
    4 string kubernetes_container_image?, 5 string kubernetes_node_name?`,
  Bpf: "1 uint pid, 2 uint cgroup_id, 3 string program, 4 uint audit_session_id?",
  Command: "1 string command, 2 string exitCode?, 3 string exitError?",
  App: `1 string app_uri?, 2 string app_public_addr?, 3 map app_labels?, 4 string app_name?, 5 uint app_target_port?,
    6 string sub_kind?`,
  Aws: "1 string aws_region?, 2 string aws_service?, 3 string aws_host?, 4 string aws_assumed_role?",
  Db: `1 string db_service?, 2 string db_protocol, 3 string db_uri, 4 string db_name?, 5 string db_user?,
    6 map db_labels?, 7 string db_aws_region?, 8 string db_aws_redshift_cluster_id?, 9 string db_gcp_project_id?,
    10 string db_gcp_instance_id?, 11 strings db_roles?, 12 string db_type?, 13 string db_origin?`,
};

const ON_SERVER = "1 Meta, 2 User, 3 Session, 4 Server";
const ON_DB = "1 Meta, 2 User, 3 Session, 4 Db";
const CLIPBOARD = "1 Meta, 2 User, 3 Session, 4 Conn, 5 string desktop_addr, 6 int length, 7 string desktop_name?";

/** The field number in Teleport's `OneOf`, the names of the events that it carries, and its fields. */
// prettier-ignore
const MESSAGES: [number, string, string][] = [
  [5, "session.start", `${ON_SERVER}, 5 Conn, 6 string size?, 7 Kube, 8 Pod, 9 strings initial_command?,
    10 string session_recording?, 12 strings invited?, 13 string reason?`],
  [6, "session.join", `${ON_SERVER}, 5 Conn, 6 Kube`],
  [7, "print", "1 Meta, 2 int ci, 3 raw output, 4 int bytes, 5 int ms, 6 int offset"],
  [9, "resize", "1 Meta, 2 User, 3 Session, 4 Conn, 5 Server, 6 string size?, 7 Kube, 8 Pod"],
  [10, "session.end", `1 Meta, 2 User, 3 Session, 4 Conn, 5 Server, 6 bool enhanced_recording, 7 bool interactive,
    8 strings participants, 9 time session_start, 10 time session_stop, 11 Kube, 12 Pod, 13 strings initial_command?,
    14 string session_recording?`],
  [11, "session.command", `${ON_SERVER}, 5 Bpf, 6 uint ppid, 7 string path, 8 strings argv, 9 int return_code`],
  [12, "session.disk", `${ON_SERVER}, 5 Bpf, 6 string path, 7 int flags, 8 int return_code`],
  [13, "session.network", `${ON_SERVER}, 5 Bpf, 6 string src_addr, 7 string dst_addr, 8 int dst_port, 9 int version,
    10 int operation, 11 int action`],
  [14, "session.data", `${ON_SERVER}, 5 Conn, 6 uint tx, 7 uint rx`],
  [15, "session.leave", `${ON_SERVER}, 5 Conn`],
  [18, "scp", "1 Meta, 2 User, 3 Conn, 4 Session, 5 Server, 6 Command, 7 string path, 8 string action"],
  [19, "exec", "1 Meta, 2 User, 3 Conn, 4 Session, 5 Server, 6 Command, 7 Kube, 8 Pod"],
  [21, "client.disconnect", "1 Meta, 2 User, 3 Conn, 4 Server, 5 string reason"],
  [36, "kube.request", `1 Meta, 2 User, 3 Conn, 4 Server, 5 string request_path, 6 string verb,
    7 string resource_api_group?, 8 string resource_namespace?, 9 string resource_kind?, 10 string resource_name?,
    11 int response_code, 12 Kube, 13 Session`],
  [37, "app.session.start", `${ON_SERVER}, 5 Conn, 7 string public_addr, 8 App, 9 string error?, 10 string message?`],
  [38, "app.session.chunk", `${ON_SERVER}, 5 Conn, 6 string session_chunk_id, 7 App`],
  [39, "app.session.request",
    "1 Meta, 2 uint status_code, 3 string path, 4 string raw_query, 5 string method, 6 App, 7 Aws"],
  [93, "app.session.end", `${ON_SERVER}, 5 Conn, 6 App`],
  [40, "db.session.start", `${ON_SERVER}, 5 Conn, 6 Status, 7 Db, 8 uint postgres_pid?, 9 Client`],
  [41, "db.session.end", `${ON_DB}, 5 time session_start?, 6 time session_stop?, 7 Conn, 8 strings participants?`],
  [42, "db.session.query db.session.query.failed",
    `${ON_DB}, 5 string db_query, 6 strings db_query_parameters?, 7 Status`],
  [159, "db.session.result", `${ON_DB}, 5 Status, 6 uint affected_records?`],
  [61, "db.session.postgres.statements.parse db.session.postgres.parse",
    `${ON_DB}, 5 string statement_name, 6 string query`],
  [62, "db.session.postgres.statements.bind db.session.postgres.bind",
    `${ON_DB}, 5 string statement_name, 6 string portal_name, 7 strings parameters`],
  [63, "db.session.postgres.statements.execute db.session.postgres.execute", `${ON_DB}, 5 string portal_name`],
  [64, "db.session.postgres.statements.close db.session.postgres.close",
    `${ON_DB}, 5 string statement_name, 6 string portal_name`],
  [65, "db.session.postgres.function", `${ON_DB}, 5 uint function_oid, 6 strings function_args?`],
  [43, "session.upload", "1 Meta, 2 Session, 5 string url"],
  [59, "windows.desktop.session.start", `1 Meta, 2 User, 3 Session, 4 Conn, 5 Status, 6 string windows_desktop_service,
    7 string desktop_addr, 8 string windows_domain, 9 string windows_user, 10 map desktop_labels,
    11 string desktop_name, 12 bool allow_user_creation?, 13 bool nla?`],
  [60, "windows.desktop.session.end", `1 Meta, 2 User, 3 Session, 4 string windows_desktop_service,
    5 string desktop_addr, 6 string windows_domain, 7 string windows_user, 8 map desktop_labels, 9 time session_start,
    10 time session_stop, 11 string desktop_name, 12 bool recorded, 13 strings participants, 14 Conn`],
  [69, "desktop.recording", "1 Meta, 2 base64 message, 3 int ms, 4 base64 tdpb_message?"],
  [70, "desktop.clipboard.send", CLIPBOARD],
  [71, "desktop.clipboard.receive", CLIPBOARD],
  [80, "unknown", "1 Meta, 2 string unknown_event, 3 string unknown_code?, 4 string data"],
];

export type FieldType =
  "int" | "uint" | "bool" | "string" | "strings" | "map" | "traits" | "time" | "base64" | "raw" | "group" | "object";

export interface Field {
  number: number;
  type: FieldType;
  name: string;
  optional: boolean;
  /** Of a group or an object. */
  fields: Field[];
}

function parseFields(text: string): Field[] {
  return text.split(/,\s+/).map((entry) => {
    const [number, type, name = ""] = entry.split(" ") as [string, string, string?];
    const group = GROUPS[type];
    return {
      number: Number(number),
      type: group ? (name ? "object" : "group") : (type as FieldType),
      name: name.replace("?", ""),
      optional: name.endsWith("?"),
      fields: group ? parseFields(group) : [],
    };
  });
}

export const PRINT_NUMBER = 7;

/** Teleport uses numbers up to this one. All of those messages start with the event's name, time and index. */
const HIGHEST_NUMBER = 271;
const META_ONLY = parseFields("1 Meta");

const parsed = new Map<number, Field[]>();
const NUMBERS = new Map(MESSAGES.flatMap(([number, names]) => names.split(" ").map((name) => [name, number] as const)));

export function messageFields(number: number): Field[] | undefined {
  if (number > HIGHEST_NUMBER) return undefined;
  if (!parsed.has(number)) {
    const text = MESSAGES.find(([known]) => known === number)?.[2];
    parsed.set(number, text ? parseFields(text) : META_ONLY);
  }
  return parsed.get(number);
}

export function messageNumber(eventName: string): number | undefined {
  return NUMBERS.get(eventName);
}
