"use client";

import { Toast } from "radix-ui";
import { useEffect, useState, type ReactElement } from "react";
import { Button, IconButton } from "./button";
import { X } from "./icons";
import { TONE_ICON } from "./notice";
import { TONE_TEXT, type Tone } from "./tone";

interface ToastOptions {
  tone?: Tone;
  /** Such as undo. */
  action?: { label: string; onClick(): void };
}

type Message = ToastOptions & { id: number; text: string };

const MAX_SHOWN = 3;
let show: ((message: Message) => void) | undefined;
let nextId = 0;

/** Reports the outcome of an action, from any client code. */
export function toast(text: string, options: ToastOptions = {}): void {
  show?.({ id: nextId++, text, ...options });
}

export function Toaster(): ReactElement {
  const [messages, setMessages] = useState<Message[]>([]);
  useEffect(() => {
    show = (message) => setMessages((shown) => [...shown, message].slice(-MAX_SHOWN));
  }, []);

  return (
    <Toast.Provider>
      {messages.map(({ id, text, tone = "success", action }) => {
        const Icon = TONE_ICON[tone];
        return (
          <Toast.Root
            key={id}
            duration={action || tone === "danger" ? 12_000 : 5000}
            onOpenChange={() => setMessages((shown) => shown.filter((message) => message.id !== id))}
            className="animate-appear bg-raised shadow-raised pointer-events-auto flex items-center gap-2.5 rounded-lg border py-2 pr-2 pl-3"
          >
            <Icon className={TONE_TEXT[tone]} />
            <Toast.Description className="min-w-0 flex-1 wrap-anywhere">{text}</Toast.Description>
            {action && (
              <Toast.Action asChild altText={action.label}>
                <Button size="sm" onClick={action.onClick}>
                  {action.label}
                </Button>
              </Toast.Action>
            )}
            <Toast.Close asChild>
              <IconButton label="Dismiss">
                <X />
              </IconButton>
            </Toast.Close>
          </Toast.Root>
        );
      })}
      <Toast.Viewport className="pointer-events-none fixed right-0 bottom-0 z-50 flex w-full max-w-sm flex-col gap-2 p-4 outline-none" />
    </Toast.Provider>
  );
}
