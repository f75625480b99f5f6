"use client";

import { useEffect, useState, type ReactElement } from "react";
import { recordingPath } from "@/components/recordings/paths";
import { TerminalView } from "@/components/recordings/terminal-view";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Play } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import type { Tone } from "@/components/ui/tone";
import type { Emulator } from "@/lib/recording/terminal/emulator";
import { followSession, type Following } from "./follow-session";

const STATES: Record<Following["state"], [string, Tone]> = {
  connecting: ["Connecting", "neutral"],
  "catching-up": ["Catching up", "accent"],
  live: ["Live", "success"],
  reconnecting: ["Reconnecting", "warning"],
  ended: ["Ended", "neutral"],
  refused: ["Stopped", "danger"],
};

export function LiveTerminal({ sid }: { sid: string }): ReactElement {
  const [emulator, setEmulator] = useState<Emulator>();
  const [following, setFollowing] = useState<Following>({ state: "connecting" });

  useEffect(() => {
    if (!emulator) return;
    const left = new AbortController();
    void followSession(sid, { apply: (change) => emulator.apply(change), report: setFollowing, signal: left.signal });
    return () => left.abort();
  }, [sid, emulator]);

  const [label, tone] = STATES[following.state];
  return (
    <>
      {following.state === "refused" && (
        <Notice tone="danger" title="You can no longer watch this session">
          {following.message}
        </Notice>
      )}
      <Card
        flush
        title={
          <>
            Terminal
            <Badge role="status" tone={tone}>
              {label}
            </Badge>
          </>
        }
        actions={
          following.state === "ended" ? (
            <ButtonLink size="sm" href={recordingPath(sid)}>
              <Play /> Play the recording
            </ButtonLink>
          ) : (
            <span className="text-faint pr-2 text-xs">View only. Watching is logged.</span>
          )
        }
      >
        <TerminalView onReady={(ready) => setEmulator(ready)} className="h-[max(18rem,60dvh)]" />
      </Card>
    </>
  );
}
