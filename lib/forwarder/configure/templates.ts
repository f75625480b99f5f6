import { stringify } from "smol-toml";

export const HANDLER_USER = "teleport-event-handler";

export const ROLE_YAML = `kind: role
version: v7
metadata:
  name: ${HANDLER_USER}
spec:
  allow:
    rules:
      - resources: [event, session]
        verbs: [list, read]
      # Only for lock-enabled. Without that, take this rule out.
      - resources: [lock]
        verbs: [create, update]
---
kind: user
version: v2
metadata:
  name: ${HANDLER_USER}
spec:
  roles: [${HANDLER_USER}]
`;

interface Pair {
  ca: string;
  cert: string;
  key: string;
}

/** Between double quotes, Fluentd would run `#{…}` as Ruby. */
function fluentString(text: string): string {
  return `"${text.replace(/["\\#]/g, "\\$&")}"`;
}

export function fluentConf({ ca, cert, key }: Pair, passphrase: string): string {
  return `<source>
  @type http
  port 8888

  <transport tls>
    client_cert_auth true
    ca_path ${fluentString(ca)}
    cert_path ${fluentString(cert)}
    private_key_path ${fluentString(key)}
    private_key_passphrase ${fluentString(passphrase)}
  </transport>

  <parse>
    @type json
    time_type string
    time_format %iso8601
    keep_time_key true
  </parse>
</source>

# Put the outputs that keep your events here. What no match covers is thrown away.
<match test.log>
  @type stdout
</match>

<match session.*.log>
  @type stdout
</match>
`;
}

export function settingsToml(
  client: Pair,
  { addr, host, storage, identity }: Record<"addr" | "host" | "storage" | "identity", string>,
): string {
  const origin = `https://${host}:8888`;
  const fluentd = { ...client, url: `${origin}/test.log`, "session-url": `${origin}/session`, batch: 1000 };
  const teleport = { addr, identity, refresh: { enabled: true } };
  return `${stringify({ storage, timeout: "10s", batch: 20, forward: { fluentd }, teleport }).trimEnd()}\n`;
}
