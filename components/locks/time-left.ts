import { formatCount } from "@/lib/resources/count";

const pad = (count: number): string => String(count).padStart(2, "0");

/** `3d 04h 05m`, `4h 05m 09s`, `5m 09s` or `9s`. It rounds up, so that zero means over. */
export function formatTimeLeft(ms: number): string {
  const total = Math.ceil(ms / 1000);
  const [days, hours, minutes] = [total / 86_400, (total / 3600) % 24, (total / 60) % 60].map(Math.floor) as [
    number,
    number,
    number,
  ];
  const seconds = total % 60;
  if (days >= 100) return `${formatCount(days)}d`;
  if (days > 0) return `${days}d ${pad(hours)}h ${pad(minutes)}m`;
  if (hours > 0) return `${hours}h ${pad(minutes)}m ${pad(seconds)}s`;
  return minutes > 0 ? `${minutes}m ${pad(seconds)}s` : `${seconds}s`;
}
