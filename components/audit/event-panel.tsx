import type { ReactElement, ReactNode } from "react";
import { namesOf } from "@/components/resources/kind-names";
import { historyPath, resourcePath } from "@/components/resources/paths";
import { CopyButton } from "@/components/ui/copy";
import { formatUtc } from "@/components/ui/format";
import { Link } from "@/components/ui/link";
import { Facts } from "@/components/ui/page";
import { SidePanel } from "@/components/ui/side-panel";
import { RelativeTime } from "@/components/ui/time";
import { YamlView } from "@/components/ui/yaml-view";
import { type AuditEvent, parseEvent, parseTimestamp, userOf } from "@/lib/audit/event";
import { escapeControls } from "@/lib/resources/diagnostic";
import { toJson } from "@/lib/resources/json";
import type { Subject } from "@/lib/server/audit/subjects";
import { EventBadges } from "./event-table";
import { Sentence } from "./sentence";
import { auditPath, boundText } from "./view";

const AROUND_MS = 5 * 60_000;
const LONGEST_COLOURED = 50_000;

function Links({ links }: { links: { href: string; text: string }[] }): ReactElement {
  return (
    <ul className="flex flex-col gap-1">
      {links.map(({ href, text }) => (
        <li key={href}>
          <Link href={href} className="link">
            {text}
          </Link>
        </li>
      ))}
    </ul>
  );
}

function subjectLink({ kind, name, title, deleted }: Subject): { href: string; text: string } {
  const text = `The ${namesOf(kind).singular} ${title}`;
  return deleted
    ? { href: historyPath(kind, name), text: `${text}, since deleted` }
    : { href: resourcePath(kind, name), text };
}

function relatedSearches(event: AuditEvent): { href: string; text: string }[] {
  const [user, ms] = [userOf(event), parseTimestamp(event.time)];
  const searches = [
    typeof event.sid === "string" && event.sid !== "" && { text: "This session", filter: { q: event.sid } },
    user !== undefined && { text: "By this user", filter: { user: [user] } },
    { text: "Of this type", filter: { type: [event.event] } },
    ms !== undefined && {
      text: "Five minutes either side",
      filter: { from: boundText(ms - AROUND_MS), to: boundText(ms + AROUND_MS) },
    },
  ];
  return searches.filter((search) => search !== false).map(({ text, filter }) => ({ text, href: auditPath(filter) }));
}

function when(ms: number | undefined): ReactNode {
  if (ms === undefined) return undefined;
  return (
    <>
      {formatUtc(new Date(ms))} <RelativeTime time={ms} className="text-faint ml-1" />
    </>
  );
}

export function EventPanel({
  json,
  subjects,
  recordingHref,
  closeHref,
}: {
  json: string;
  recordingHref?: string;
  subjects: Subject[];
  closeHref: string;
}): ReactElement {
  const event = parseEvent(json);
  const indented = toJson(event, 2).replace(/[^\n]+/g, escapeControls);
  return (
    <SidePanel
      title={event.event}
      closeHref={closeHref}
      actions={
        <>
          <EventBadges event={event} />
          <CopyButton text={json} label="Copy the JSON" />
        </>
      }
    >
      <p className="text-base wrap-anywhere">
        <Sentence event={event} />
      </p>
      <Facts
        items={[
          ["When", when(parseTimestamp(event.time))],
          ["Concerns", subjects.length > 0 && <Links key="subjects" links={subjects.map(subjectLink)} />],
          [
            "Recording",
            recordingHref && <Links key="recording" links={[{ href: recordingHref, text: "Play this session" }]} />,
          ],
          ["More events", <Links key="related" links={relatedSearches(event)} />],
        ]}
      />
      <YamlView
        label="The event's JSON"
        text={indented}
        plain={indented.length > LONGEST_COLOURED}
        className="rounded-md border"
      />
    </SidePanel>
  );
}
