import type { ReactElement } from "react";
import { Kbd } from "@/components/ui/badge";
import { Dialog } from "@/components/ui/dialog";
import { DESTINATIONS } from "./navigation";

type Shortcut = [action: string, keys: string[]];

const GROUPS: Record<string, Shortcut[]> = {
  Anywhere: [
    ["Command palette", ["Ctrl or ⌘", "K"]],
    ["Search this list", ["/"]],
    ["Next or previous row", ["J", "K"]],
    ["Open the row", ["Enter"]],
    ["Close", ["Esc"]],
    ["Save in an editor", ["Ctrl or ⌘", "S"]],
    ["Leave an editor", ["Esc", "Tab"]],
    ["Go to the notices", ["F8"]],
    ["This help", ["?"]],
  ],
  "In a recording": [
    ["Play or pause", ["Space"]],
    ["Five seconds back or on", ["←", "→"]],
    ["Previous or next on the timeline", ["[", "]"]],
    ["Slower or faster", ["<", ">"]],
    ["Start or end", ["Home", "End"]],
  ],
  "Go to": DESTINATIONS.flatMap(({ label, key }): Shortcut[] => (key ? [[label, ["G", key.toUpperCase()]]] : [])),
};

export function KeyboardHelp({ open, onClose }: { open: boolean; onClose(): void }): ReactElement {
  return (
    <Dialog open={open} onClose={onClose} title="Keyboard shortcuts" className="max-w-xl">
      <div className="grid gap-x-10 gap-y-5 sm:grid-cols-2">
        {Object.entries(GROUPS).map(([title, shortcuts]) => (
          <section key={title} className="sm:last:col-start-2 sm:last:row-span-2 sm:last:row-start-1">
            <h3 className="text-faint mb-1 text-xs font-medium">{title}</h3>
            <dl>
              {shortcuts.map(([action, keys]) => (
                <div key={action} className="flex h-7 items-center justify-between">
                  <dt>{action}</dt>
                  <dd className="flex gap-1">
                    {keys.map((key, index) => (
                      <Kbd key={index}>{key}</Kbd>
                    ))}
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
