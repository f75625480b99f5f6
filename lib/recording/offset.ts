/** A place in a recording, or its length: "0:07", "12:30", "1:02:03". */
export function formatOffset(ms: number): string {
  const seconds = Math.floor(ms / 1000);
  const two = (count: number): string => String(count % 60).padStart(2, "0");
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60)];
  return hours > 0 ? `${hours}:${two(minutes)}:${two(seconds)}` : `${minutes}:${two(seconds)}`;
}
