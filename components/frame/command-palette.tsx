"use client";

import { Command } from "cmdk";
import { useRouter } from "next/navigation";
import { useEffect, useState, type ReactElement } from "react";
import { Kbd } from "@/components/ui/badge";
import { FileText, Keyboard, Search, type LucideIcon } from "@/components/ui/icons";
import { Spinner } from "@/components/ui/spinner";
import { useDebounced } from "@/components/ui/use-debounced";
import { mayLeavePage } from "@/components/ui/use-unsaved-warning";
import type { ActionResult } from "@/lib/server/web/action";
import { ACTIONS, destinationOf, DESTINATIONS, type Destination } from "./navigation";
import { setTheme, THEME_CHOICES } from "./theme-switch";

export interface SearchHit {
  label: string;
  detail: string;
  href: string;
}

export type SearchResources = (text: string) => Promise<ActionResult<SearchHit[]>>;

interface Entry {
  id: string;
  label: string;
  icon: LucideIcon;
  detail?: string;
  keywords?: string;
  key?: string;
  run(): void;
}

/** Undefined until the answer for this very text is in. */
function useHits(text: string, search: SearchResources): SearchHit[] | "failed" | undefined {
  const settled = useDebounced(text, 120);
  const [answer, setAnswer] = useState<{ text: string; hits: SearchHit[] | "failed" }>();
  useEffect(() => {
    if (settled === "") return;
    let wanted = true;
    void search(settled)
      .then(
        (result) => (result.ok ? result.value : ("failed" as const)),
        () => "failed" as const,
      )
      .then((hits) => wanted && setAnswer({ text: settled, hits }));
    return () => void (wanted = false);
  }, [settled, search]);
  if (text === "") return [];
  return answer?.text === text ? answer.hits : undefined;
}

function matching(entries: Entry[], text: string): Entry[] {
  const words = text.toLowerCase().split(/\s+/);
  const holds = (name: string): boolean => words.every((word) => name.toLowerCase().includes(word));
  return entries
    .filter(({ label, keywords = "" }) => holds(`${label} ${keywords}`))
    .sort((a, b) => Number(holds(b.label)) - Number(holds(a.label)));
}

interface PaletteProps {
  hidden: string[];
  search: SearchResources;
  onClose(): void;
  onHelp(): void;
}

export function CommandPalette({ hidden, search, onClose, onHelp }: PaletteProps): ReactElement {
  const router = useRouter();
  const [typed, setTyped] = useState("");
  const [selected, setSelected] = useState("");
  const text = typed.trim();
  const hits = useHits(text, search);

  const offered = ({ href }: Destination): boolean => !hidden.includes(href);
  const link = (to: Destination): Entry => ({ ...to, id: to.href, run: () => mayLeavePage() && router.push(to.href) });
  const actions: Entry[] = [
    ...ACTIONS.filter(offered).map(link),
    ...THEME_CHOICES.map(({ theme, label, icon }) => ({ id: theme, label, icon, run: () => setTheme(theme) })),
    { id: "help", label: "Keyboard shortcuts", icon: Keyboard, run: onHelp },
  ];
  const groups = Object.entries({
    "Go to": matching(DESTINATIONS.filter(offered).map(link), text),
    Actions: matching(actions, text),
    Resources: (Array.isArray(hits) ? hits : []).map((hit) =>
      link({ ...hit, icon: destinationOf(hit.href)?.icon ?? FileText }),
    ),
  }).filter(([, entries]) => entries.length > 0);
  const ids = groups.flatMap(([, entries]) => entries.map(({ id }) => id));

  return (
    <Command
      label="Command palette"
      shouldFilter={false}
      loop
      vimBindings={false}
      value={ids.includes(selected) ? selected : (ids[0] ?? "")}
      onValueChange={setSelected}
    >
      <div className="text-faint flex items-center gap-2.5 border-b px-4">
        {hits ? <Search /> : <Spinner />}
        <Command.Input
          value={typed}
          onValueChange={setTyped}
          placeholder="Search pages, roles, users and hosts"
          className="text-fg placeholder:text-faint h-12 flex-1 text-base outline-none"
        />
      </div>
      <Command.List className="max-h-[min(24rem,60vh)] scroll-py-1.5 overflow-y-auto p-1.5">
        {groups.map(([title, entries]) => (
          <Command.Group
            key={title}
            heading={<p className="text-faint px-2.5 pt-2 pb-1 text-xs font-medium">{title}</p>}
          >
            {entries.map(({ id, label, icon: Icon, detail, key, run }) => (
              <Command.Item
                key={id}
                value={id}
                onSelect={() => {
                  onClose();
                  run();
                }}
                className="data-[selected=true]:bg-fill flex h-9 cursor-pointer items-center gap-2.5 rounded-md px-2.5"
              >
                <Icon className="text-faint" />
                <span className="truncate">{label}</span>
                {detail && <span className="text-faint shrink-0 text-xs">{detail}</span>}
                {key && (
                  <span aria-hidden className="ml-auto flex gap-1">
                    <Kbd>G</Kbd>
                    <Kbd>{key.toUpperCase()}</Kbd>
                  </span>
                )}
              </Command.Item>
            ))}
          </Command.Group>
        ))}
      </Command.List>
      <p role="status" className="text-faint pt-3 pb-6 text-center empty:p-0">
        {hits === "failed"
          ? "The resources could not be searched."
          : ids.length === 0 && (hits ? "Nothing matches." : "Searching…")}
      </p>
    </Command>
  );
}
