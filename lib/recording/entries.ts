import { textOf, textsOf, type SessionEvent } from "./event";

/** Something that happened, for a timeline. `command` is read off the screen; `program` is reported by the kernel. */
export interface Entry {
  type: "command" | "program" | "file" | "network" | "person" | "query" | "request" | "note";
  text: string;
  detail?: string;
  failed?: boolean;
}

const SILENT =
  /^(print|resize|desktop\.recording|session\.(data|upload|end)|app\.session\.chunk|.*\.session\.end|db\.session\.postgres\.(statements\.)?close)$/;
const MAX_STATEMENTS = 10_000;

function parameters(values: string[]): string | undefined {
  return values.map((value, index) => `$${index + 1} = ${value}`).join(", ") || undefined;
}

function outcome(event: SessionEvent, detail?: string): Pick<Entry, "detail" | "failed"> {
  if (event.success !== false) return { detail };
  const reason = textOf(event, "error") || textOf(event, "message");
  // Old releases leave the status out, which reads as false.
  return reason || event.event.endsWith(".failed") ? { detail: reason, failed: true } : { detail };
}

function returned(event: SessionEvent, detail: string): Pick<Entry, "detail" | "failed"> {
  const code = Number(event.return_code ?? 0);
  return code < 0 ? { detail: `${detail}, error ${-code}`, failed: true } : { detail };
}

/** Puts events into words. It remembers prepared statements, so that running one shows its text and its values. */
export class EntryWriter {
  readonly #statements = new Map<string, string>();
  readonly #portals = new Map<string, Entry>();

  describe(event: SessionEvent): Entry | undefined {
    if (SILENT.test(event.event)) return undefined;
    const field = (name: string): string => textOf(event, name);
    const process = `${field("program")}, pid ${event.pid}`;
    switch (event.event.replace(".statements.", ".")) {
      case "session.start": {
        const command = textsOf(event, "initial_command").join(" ");
        return command ? { type: "program", text: command, detail: "The session's own command" } : undefined;
      }
      case "session.join":
        return { type: "person", text: `${field("user")} joined` };
      case "session.leave":
        return { type: "person", text: `${field("user")} left` };
      case "client.disconnect":
        return { type: "note", text: "Disconnected", detail: field("reason"), failed: true };
      case "session.command":
        return {
          type: "program",
          text: [field("path"), ...textsOf(event, "argv")].join(" "),
          ...returned(event, `pid ${event.pid}`),
        };
      case "session.disk":
        return { type: "file", text: field("path"), ...returned(event, process) };
      case "session.network": {
        const denied = event.action === 1;
        return {
          type: "network",
          text: `${field("dst_addr")} port ${event.dst_port}`,
          detail: denied ? `${process}, denied` : process,
          failed: denied,
        };
      }
      case "exec":
      case "scp":
        return {
          type: "program",
          text: field("command"),
          detail: field("exitError"),
          failed: field("exitError") !== "",
        };
      case "marker":
        return { type: "note", text: field("label") || "Marker" };
      case "app.session.request":
      case "kube.request": {
        const status = Number(event.status_code ?? event.response_code);
        const query = field("raw_query") && `?${field("raw_query")}`;
        return {
          type: "request",
          text: `${field("method") || field("verb")} ${field("path") || field("request_path")}${query}`,
          detail: String(status),
          failed: status >= 400,
        };
      }
      case "db.session.start":
        return { type: "note", text: event.success === false ? "Connection refused" : "Connected", ...outcome(event) };
      case "db.session.query":
      case "db.session.query.failed":
        return {
          type: "query",
          text: field("db_query"),
          ...outcome(event, parameters(textsOf(event, "db_query_parameters"))),
        };
      case "db.session.result":
        return {
          type: "note",
          text: event.success ? `Rows affected: ${event.affected_records ?? 0}` : "Failed",
          ...outcome(event),
        };
      case "db.session.postgres.parse":
        remember(this.#statements, field("statement_name"), field("query"));
        return {
          type: "query",
          text: field("query"),
          detail: `Prepared${field("statement_name") && ` as ${field("statement_name")}`}, not yet run`,
        };
      case "db.session.postgres.bind": {
        const text = this.#statements.get(field("statement_name")) ?? `EXECUTE ${field("statement_name")}`;
        remember(this.#portals, field("portal_name"), {
          type: "query",
          text,
          detail: parameters(textsOf(event, "parameters")),
        });
        return undefined;
      }
      case "db.session.postgres.execute":
        return (
          this.#portals.get(field("portal_name")) ?? {
            type: "note",
            text: "Ran a statement whose text was not recorded",
          }
        );
      case "db.session.postgres.function":
        return {
          type: "query",
          text: `Function ${event.function_oid}`,
          detail: parameters(textsOf(event, "function_args")),
        };
      case "windows.desktop.session.start":
        return { type: "person", text: `${field("user")} connected as ${field("windows_user")}`, ...outcome(event) };
      case "desktop.clipboard.send":
      case "desktop.clipboard.receive":
        return {
          type: "note",
          text: `Clipboard ${event.event.endsWith("send") ? "sent to" : "taken from"} the desktop`,
          detail: `${event.length} bytes`,
        };
      default:
        return {
          type: "note",
          text: field("unknown_event") || event.event,
          detail: "Gatehouse does not show this event's details",
        };
    }
  }
}

function remember<T>(named: Map<string, T>, name: string, value: T): void {
  named.delete(name);
  named.set(name, value);
  if (named.size > MAX_STATEMENTS) named.delete(named.keys().next().value!);
}
