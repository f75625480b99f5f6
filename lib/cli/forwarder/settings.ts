import { CommandError, EXIT } from "@/lib/cli/exit";
import { readInput } from "@/lib/cli/input";
import { report } from "@/lib/cli/output";
import { resolveSettings } from "@/lib/forwarder/settings/resolve";
import type { SettingName, Settings } from "@/lib/forwarder/settings/table";
import { readTomlFile } from "@/lib/forwarder/settings/toml-file";
import { formatDiagnostic } from "@/lib/resources/diagnostic";

export type SettingFlags = Partial<Record<SettingName | "config", string>>;

export async function loadSettings({ config = process.env.FDFWD_CONFIG, ...flags }: SettingFlags): Promise<Settings> {
  const input = config ? await readInput(config) : undefined;
  const file = input && readTomlFile(input.name, input.bytes);
  const { settings, diagnostics } = resolveSettings({ flags, file, environment: process.env });
  for (const diagnostic of diagnostics) report(formatDiagnostic(diagnostic));
  if (!settings) throw new CommandError("", EXIT.usage);
  return settings;
}
