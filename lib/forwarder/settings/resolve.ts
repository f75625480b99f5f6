import { isError, type Diagnostic } from "@/lib/resources/diagnostic";
import {
  keysOf,
  REQUIRED,
  SETTING_ENTRIES,
  SETTINGS,
  usualKey,
  variablesOf,
  type SettingName,
  type Settings,
} from "./table";
import type { Place, TomlFile } from "./toml-file";
import { names } from "./values";

export interface Sources {
  flags?: Partial<Record<SettingName, string>>;
  file?: TomlFile;
  environment?: Record<string, string | undefined>;
}

interface Given {
  value: unknown;
  spelling: string;
  place?: Place;
}

/** A flag, then the file, then the environment: the event handler's order. */
function find(name: SettingName, { flags = {}, file, environment = {} }: Sources): Given | undefined {
  if (flags[name] !== undefined) return { value: flags[name], spelling: `--${name}` };
  const key = keysOf(name).find((each) => file?.entries.has(each));
  if (key) return { ...file!.entries.get(key)!, spelling: key };
  // An empty variable is as good as none, except to a list.
  const isList = SETTINGS[name].type === names;
  const variable = variablesOf(name).find((each) => environment[each] || (isList && environment[each] === ""));
  return variable ? { value: environment[variable], spelling: variable } : undefined;
}

function combinationProblems(settings: Partial<Settings>): string[] {
  const tlsFiles = [settings["teleport-ca"], settings["teleport-cert"], settings["teleport-key"]].filter(Boolean);
  return [
    ...REQUIRED.filter((name) => settings[name] === undefined).map(
      (name) => `--${name} is required (or ${usualKey(name)} in the file, or ${variablesOf(name)[0]})`,
    ),
    tlsFiles.length !== (settings["teleport-identity"] ? 0 : 3) &&
      "give either --teleport-identity, or all of --teleport-ca, --teleport-cert and --teleport-key",
    !settings["fluentd-cert"] !== !settings["fluentd-key"] && "both fluentd_cert and fluentd_key should be specified",
  ].filter((problem) => problem !== false);
}

/** There are settings unless one of the diagnostics is an error. No file that they name is looked at. */
export function resolveSettings(sources: Sources): { settings?: Settings; diagnostics: Diagnostic[] } {
  const diagnostics = [...(sources.file?.diagnostics ?? [])];
  const fail = (message: string, place?: Place): void =>
    void diagnostics.push({ ...place, severity: "error", code: "setting", message });
  const values: Record<string, unknown> = {};

  for (const [name, { type, default: fallback }] of SETTING_ENTRIES) {
    const given = find(name, sources);
    // Empty text takes a setting away, but brings in no default unnoticed: `lock-for = ""` would mean for ever.
    if (given && (given.value !== "" || fallback !== undefined)) {
      values[name] = type.read(given.value);
      if (values[name] === undefined) fail(`${given.spelling} must be ${type.expected}`, given.place);
    } else if (fallback !== undefined) values[name] = type.read(fallback);
  }
  if (!diagnostics.some(isError)) for (const problem of combinationProblems(values)) fail(problem);
  return diagnostics.some(isError) ? { diagnostics } : { settings: values as Settings, diagnostics };
}
