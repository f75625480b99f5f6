import { instantOf } from "@/lib/locks/expiry";
import { formatTarget } from "@/lib/locks/message";
import { parseLock } from "@/lib/resources/lock";
import { formatTable } from "./output";

/** `Tue Jan  1 00:00 UTC`, as `tctl` has it. */
function humanTime(ms: number): string {
  const [weekday = "", day = "", month, , time = ""] = new Date(ms).toUTCString().split(" ");
  return `${weekday.slice(0, 3)} ${month} ${day.replace(/^0/, " ")} ${time.slice(0, 5)} UTC`;
}

/** As `tctl get locks --format=text`. */
export function lockTable(values: readonly unknown[]): string {
  const rows = values.map(parseLock).map(({ metadata, spec }) => {
    const end = instantOf(spec.expires);
    return [metadata.name, formatTarget(spec.target), spec.message ?? "", end === undefined ? "never" : humanTime(end)];
  });
  return formatTable(["ID", "Target", "Message", "Expires"], rows);
}
