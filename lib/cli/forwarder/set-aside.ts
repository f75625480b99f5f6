import { CommandError, EXIT } from "@/lib/cli/exit";
import { formatTable, print, printable, report } from "@/lib/cli/output";
import { resend } from "@/lib/forwarder/resend";
import { statePath } from "@/lib/forwarder/state/directory";
import { SetAside } from "@/lib/forwarder/state/set-aside";
import { parseJson, toJson } from "@/lib/resources/json";
import { loadSettings, type SettingFlags } from "./settings";

export async function listSetAside(flags: SettingFlags, asJson = false): Promise<void> {
  const events = new SetAside(statePath(await loadSettings(flags))).read();
  if (asJson) {
    for (const { json, ...facts } of events) print(toJson({ ...facts, event: parseJson(json) }));
    return;
  }
  const rows = Array.from(events, ({ at, id, type, sid, reason }) => [at, id, type, sid ?? "", reason]).sort();
  if (rows.length === 0) report("No event is set aside.");
  else print(formatTable(["Refused", "ID", "Type", "Recording", "Answer"], rows));
}

export async function resendSetAside(flags: SettingFlags): Promise<void> {
  const settings = await loadSettings(flags);
  if (settings["dry-run"]) return listSetAside(flags);
  let [sent, refused] = [0, 0];
  for await (const { id, refusal } of resend(settings)) {
    if (refusal === undefined) sent++;
    else {
      refused++;
      report(`${id} is refused again: ${printable(refusal)}`);
    }
  }
  print(`Sent: ${sent}. Still set aside: ${refused}.`);
  if (refused > 0) throw new CommandError("", EXIT.failed);
}
