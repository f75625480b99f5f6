/** The things that roles select. Only what Gatehouse uses is checked; the other fields are known by name. */
import { z } from "zod";
import { header } from "./metadata";
import { dictionary, duration, opaque, partial, secret, strings, struct } from "./schema";

const dynamicLabels = dictionary(partial({ period: duration, command: strings, result: z.string() }));

function inventorySchema(kind: string, spec: z.ZodRawShape): z.ZodType {
  return struct({
    ...header(kind),
    version: z.string().optional(),
    spec: partial(spec).optional(),
    status: z.unknown().optional(),
    scope: z.string().optional(),
  });
}

export const nodeSchema = inventorySchema("node", {
  hostname: z.string(),
  addr: z.string(),
  cmd_labels: dynamicLabels,
  ...opaque("public_addr", "public_addrs", "peer_addr", "proxy_ids", "use_tunnel", "rotation", "version"),
  ...opaque("cloud_metadata", "github", "relay_group", "relay_ids", "component_features", "apps", "kube_clusters"),
});

export const appSchema = inventorySchema("app", {
  uri: z.string(),
  public_addr: z.string(),
  dynamic_labels: dynamicLabels,
  ...opaque("insecure_skip_verify", "rewrite", "aws", "cloud", "user_groups", "integration", "required_app_names"),
  ...opaque("cors", "identity_center", "tcp_ports", "use_any_proxy_public_addr", "mcp", "tls"),
});

export const databaseSchema = inventorySchema("db", {
  protocol: z.string(),
  uri: z.string(),
  dynamic_labels: dynamicLabels,
  ...opaque("ca_cert", "aws", "gcp", "azure", "tls", "ad", "mysql", "admin_user", "mongo_atlas", "oracle"),
});

export const kubeClusterSchema = inventorySchema("kube_cluster", {
  dynamic_labels: dynamicLabels,
  kubeconfig: secret,
  ...opaque("aws", "gcp", "azure"),
});

export const windowsDesktopSchema = inventorySchema("windows_desktop", {
  addr: z.string(),
  domain: z.string(),
  ...opaque("host_id", "non_ad", "screen_size"),
});
