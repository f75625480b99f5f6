/**
 * A sentence for each kind of event; where there are two, the second is for a failure. `{a|b}` is the first of those
 * fields that the event has, and what is in square brackets is left out unless all of its fields are there.
 */
type Template = string | [success: string, failure: string];

const HOST = "{kubernetes_cluster|server_hostname|server_id|addr.local}";
const SHELL = `[ on ${HOST}][ as {login}]`;
const DESKTOP = "{desktop_name|desktop_addr}";
const DATABASE = "{db_service|db_uri}";
const APP = "{app_name|public_addr}";

const SIGN_IN: Record<string, Template> = {
  "user.login": [
    "{user} signed in[ ({method})][ from {addr.remote}][ in a connector test by {tested_by}]",
    "{user} failed to sign in[ from {addr.remote}][ in a connector test by {tested_by}]",
  ],
  "oidc.key.rotate": "{user} replaced the key that signs OIDC request objects",
  "cluster.apply": "{user} applied {kind} {name} to the cluster",
  "user.logout": "{user} signed out",
  "user.password_change": "{user} changed their password",
  auth: `{user} was refused access[ to ${HOST}][ as {login}]`,
  "mfa.add": "{user} added the MFA device {mfa_device_name}",
  "mfa.delete": "{user} removed the MFA device {mfa_device_name}",
  "reset_password_token.create": "{user} made a password link for {name}",
  "cert.create": "Credentials were issued for {identity.user|user}",
  "credential.revoke": "{user} revoked a {credential_kind} of {name}",
  "join_token.create": "{user} created a join token[ for {roles}]",
  "bot.join": ["The bot {bot_name} joined[ by {method}]", "The bot {bot_name} failed to join"],
  "instance.join": ["{node_name|host_id} joined the cluster", "{node_name|host_id} failed to join the cluster"],
};

const SESSIONS: Record<string, Template> = {
  "session.start": `{user} started a session${SHELL}`,
  "session.join": `{user} joined a session${SHELL}`,
  "session.leave": `{user} left a session[ on ${HOST}]`,
  "session.end": `{user} ended a session[ on ${HOST}]`,
  "session.data": `{user} closed a connection[ to ${HOST}][ after {tx} bytes sent and {rx} received]`,
  "session.upload": "The recording of session {sid} was uploaded",
  "session_recording_config.update": "{user} changed how sessions are recorded",
  "session_recording_config.key.rotate": "{user} rotated the key that recordings are encrypted to",
  "session.rejected": `{user} was refused a session${SHELL}`,
  "session.recording.access": "{user} played the recording of session {sid}",
  "session.summarized": ["Session {sid} was summarised[ by {model_name}]", "Session {sid} could not be summarised"],
  "session.summary.request": "{user} asked for summaries[ of session {sid}][ ({count} in all)]",
  "store.backup": "{user} made a backup of the console",
  "store.restore": "{user} restored the console from a backup of {backup_time}",
  "session.recording.import": "{user} imported the recording of session {sid}",
  "session.recording.delete": "{user} removed the recording of session {sid}[ ({reason})]",
  "audit.retention": "Retention removed events from before {older_than} ({count} in all)",
  "secret_key.create": "A new secret key was made, as the old one was missing",
  "session.command": `{user} ran {path|program}[ {argv}][ on ${HOST}]`,
  "session.disk": `{program} opened {path} in a session of {user}`,
  "session.network": ["{program} connected to {dst_addr} in a session of {user}", "{program} was kept from {dst_addr}"],
  "auth_preference.update": "{user} changed the cluster's auth preference",
  "client.disconnect": `{user} was disconnected[ from ${HOST}]`,
  resize: "{user} resized a terminal[ to {size}]",
  exec: [`{user} ran {command}${SHELL}`, `{user} ran {command}[ on ${HOST}], which failed`],
  scp: [`{user} copied {path}[ on ${HOST}][ ({action})]`, `{user} failed to copy {path}[ on ${HOST}]`],
  sftp: [`{user} used SFTP on {path}[ on ${HOST}]`, `{user} failed to use SFTP on {path}[ on ${HOST}]`],
  subsystem: ["{user} started the subsystem {name}", "{user} failed to start the subsystem {name}"],
  port: ["{user} forwarded a port[ to {addr}]", "{user} failed to forward a port[ to {addr}]"],
  "kube.request": "{user} sent {verb} {request_path}[ to {kubernetes_cluster}]",
  "app.session.start": [`{user} opened the app ${APP}`, `{user} was refused the app ${APP}`],
  "app.session.chunk": `{user} used the app ${APP}`,
  "app.session.end": `{user} left the app ${APP}`,
  "db.session.start": [
    `{user} connected to the database ${DATABASE}[ as {db_user}]`,
    `{user} was refused the database ${DATABASE}[ as {db_user}]`,
  ],
  "db.session.query": `{user} ran {db_query}[ on ${DATABASE}]`,
  "db.session.query.failed": `{user} was refused the query {db_query}[ on ${DATABASE}]`,
  "db.session.end": `{user} disconnected from the database ${DATABASE}`,
  "windows.desktop.session.start": [
    `{user} connected to the desktop ${DESKTOP}[ as {windows_user}]`,
    `{user} was refused the desktop ${DESKTOP}[ as {windows_user}]`,
  ],
  "windows.desktop.session.end": `{user} disconnected from the desktop ${DESKTOP}`,
  "desktop.clipboard.send": `{user} sent their clipboard to the desktop ${DESKTOP}`,
  "desktop.clipboard.receive": `{user} copied from the desktop ${DESKTOP}`,
};

const REQUESTS: Record<string, Template> = {
  "access_request.create": "{user} requested access[ to {roles}]",
  "access_request.update": "The access request {id} is now {state}",
  "access_request.review": "{reviewer|user} reviewed the access request {id}[: {proposed_state|state}]",
  "access_request.delete": "{user} deleted the access request {id}",
};

/** The families of events that are named `<family>.created`, `.updated` and `.deleted`, or so without the d. */
const CHANGED_THINGS: Record<string, string> = {
  role: "role",
  user: "user",
  lock: "lock",
  app: "app",
  db: "database",
  kube: "Kubernetes cluster",
  resource: "{kind}",
  oidc: "OIDC connector",
  saml: "SAML connector",
  github: "GitHub connector",
  login_rule: "login rule",
  trusted_cluster: "trusted cluster",
  bot: "bot",
  access_list: "access list",
  inference_model: "inference model",
  inference_secret: "inference secret",
  inference_policy: "inference policy",
  retrieval_model: "retrieval model",
  classifier: "classifier",
};

const CHANGES = Object.entries(CHANGED_THINGS).flatMap(([family, thing]) =>
  ["create", "update", "delete"].flatMap((verb) => {
    const template: Template = [`{user} ${verb}d the ${thing} {name}`, `{user} failed to ${verb} the ${thing} {name}`];
    return [verb, `${verb}d`].map((action): [string, Template] => [`${family}.${action}`, template]);
  }),
);

const SENTENCES = new Map([...CHANGES, ...Object.entries({ ...SIGN_IN, ...SESSIONS, ...REQUESTS })]);
const UNKNOWN = "{event}[ by {user}][ for {name}]";

export function templateFor(event: string, failed: boolean): string {
  const template = SENTENCES.get(event) ?? UNKNOWN;
  const sentence = typeof template === "string" ? template : template[failed ? 1 : 0];
  return failed || event === "client.disconnect" ? `${sentence}[: {error|exitError|reason|message}]` : sentence;
}
