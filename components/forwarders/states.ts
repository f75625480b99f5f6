export const FORWARDER_STATES = {
  running: { words: "Running", tone: "success" },
  failing: { words: "Retrying", tone: "danger" },
  silent: { words: "Not reporting", tone: "warning" },
  stopped: { words: "Stopped", tone: "neutral" },
} as const;
