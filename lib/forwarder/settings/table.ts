/** Every setting, under its flag's name. All but the two `fluentd-batch` ones are those of Teleport's event handler. */
import { address, duration, httpUrl, instant, names, path, toggle, wholeNumber, type ValueType } from "./values";

export interface Setting {
  type: ValueType<unknown>;
  help: string;
  /** As a flag would spell it. */
  default?: string;
  /** Where they are not `FDFWD_` and the flag's name. The handler's code has `FDWRD_` where its guide has `FDFWD_`. */
  variables?: readonly string[];
}

const misspelt = (name: string): string[] => [`FDFWD_${name}`, `FDWRD_${name}`];

export const SETTINGS = {
  debug: { type: toggle, default: "false", help: "log every request to the collector" },
  "teleport-addr": { type: address, default: "localhost:3025", help: "the Gatehouse server; host:port means TLS" },
  "teleport-identity": { type: path, help: "a file from `gatehouse auth sign`" },
  "teleport-ca": { type: path, help: "for mutual TLS instead: the authority of the server's certificate" },
  "teleport-cert": { type: path, variables: misspelt("TELEPORT_CERT"), help: "a certificate that names the user" },
  "teleport-key": { type: path, help: "its key" },
  "teleport-refresh-enabled": { type: toggle, default: "false", help: "read those files again from time to time" },
  "teleport-refresh-interval": { type: duration(1), default: "1m", help: "how often" },
  "fluentd-url": { type: httpUrl, help: "where audit events go" },
  "fluentd-session-url": { type: httpUrl, help: "recordings go to this, followed by .<session id>.log" },
  "fluentd-ca": { type: path, variables: misspelt("FLUENTD_CA"), help: "the authority of the collector's certificate" },
  "fluentd-cert": { type: path, variables: misspelt("FLUENTD_CERT"), help: "the certificate to show the collector" },
  "fluentd-key": { type: path, variables: misspelt("FLUENTD_KEY"), help: "its key, not encrypted" },
  "fluentd-max-connections": {
    type: wholeNumber(-1, 10_000),
    default: "0",
    variables: misspelt("MAX_CONNECTIONS"),
    help: "below 1, twice --concurrency",
  },
  "fluentd-batch": { type: wholeNumber(0, 100_000), default: "1", help: "above 1, send arrays of so many events" },
  "fluentd-batch-bytes": { type: wholeNumber(1024, 2 ** 25), default: "1048576", help: "the largest array to send" },
  storage: { type: path, help: "the directory for the position and for refused events" },
  batch: { type: wholeNumber(1, 100_000), default: "20", help: "events to read at a time" },
  timeout: { type: duration(1), default: "5s", help: "the pause when there is nothing new" },
  types: { type: names, default: "", help: "the only audit event types to send" },
  "skip-event-types": { type: names, default: "", help: "audit event types to leave out" },
  "skip-session-types": { type: names, default: "print,desktop.recording", help: "recording event types to leave out" },
  "start-time": { type: instant, help: "send history from this time on; without it, none" },
  concurrency: { type: wholeNumber(1, 1000), default: "5", help: "recordings to send at once" },
  "window-size": { type: duration(1000), default: "24h", help: "history is read in slices this long" },
  "dry-run": { type: toggle, default: "false", help: "print the events; send nothing, lock nobody, save nothing" },
  "exit-on-last-event": { type: toggle, default: "false", help: "stop when the log and its recordings are sent" },
  "lock-enabled": {
    type: toggle,
    default: "false",
    variables: ["FDFWD_LOCKING_ENABLED"],
    help: "lock users after failed logins",
  },
  "lock-failed-attempts-count": {
    type: wholeNumber(1, 1000),
    default: "3",
    variables: ["FDFWD_LOCKING_FAILED_ATTEMPTS"],
    help: "after so many",
  },
  "lock-period": { type: duration(1), default: "1m", variables: ["FDFWD_LOCKING_PERIOD"], help: "within this time" },
  "lock-for": { type: duration(0), default: "0", variables: ["FDFWD_LOCKING_FOR"], help: "for so long; 0 is for ever" },
} as const satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;

export const SETTING_ENTRIES = Object.entries(SETTINGS) as [SettingName, Setting][];

export const REQUIRED = ["fluentd-url", "fluentd-session-url", "storage"] as const;

type Table = typeof SETTINGS;
type Value<Name extends SettingName> = Table[Name]["type"] extends ValueType<infer T> ? T : never;
type Certain =
  | (typeof REQUIRED)[number]
  | { [Name in SettingName]: Table[Name] extends { default: string } ? Name : never }[SettingName];

/** Durations and times are in milliseconds. */
export type Settings = { [Name in Certain]: Value<Name> } & { [Name in Exclude<SettingName, Certain>]?: Value<Name> };

export function variablesOf(name: SettingName): readonly string[] {
  const { variables }: Setting = SETTINGS[name];
  return variables ?? [`FDFWD_${name.toUpperCase().replaceAll("-", "_")}`];
}

/** The TOML keys that give a setting, the strongest first. */
export function keysOf(name: SettingName): string[] {
  const nested = name.replaceAll("-", ".");
  if (name.startsWith("fluentd-")) return [`forward.${nested}`, `forward.${name.replace("-", ".")}`, name];
  return [nested, name];
}

/** The one of those keys that the documentation uses. */
export function usualKey(name: SettingName): string {
  return keysOf(name)[name.startsWith("teleport-") ? 0 : 1]!;
}
