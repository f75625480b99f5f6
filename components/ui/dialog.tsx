"use client";

import { Dialog as Radix } from "radix-ui";
import { useRef, type ReactElement, type ReactNode } from "react";
import { IconButton } from "./button";
import { cn } from "./cn";
import { recoverFocus } from "./focus";
import { X } from "./icons";

interface ModalProps {
  open: boolean;
  onClose(): void;
  title: string;
  className?: string;
  children: ReactNode;
}

/** The bare layer: it traps the focus and gives it back. Most callers want `Dialog`. */
export function Modal({ open, onClose, title, className, children }: ModalProps): ReactNode {
  const opener = useRef<Element>(null);
  if (!open) return null;
  return (
    <Radix.Root open onOpenChange={(next) => next || onClose()}>
      <Radix.Portal>
        <Radix.Overlay className="bg-scrim fixed inset-0 z-40 overflow-y-auto px-3 pt-4 pb-8 sm:px-4 sm:pt-[12vh]">
          <Radix.Content
            aria-describedby={undefined}
            onOpenAutoFocus={() => (opener.current = document.activeElement)}
            onCloseAutoFocus={(event) => {
              event.preventDefault();
              if (opener.current instanceof HTMLElement && document.activeElement === document.body)
                opener.current.focus();
              recoverFocus();
            }}
            onEscapeKeyDown={(event) => {
              // An open list of suggestions closes first.
              if (document.activeElement?.matches("[aria-expanded=true]:not([cmdk-input])")) event.preventDefault();
            }}
            className={cn(
              "animate-appear bg-raised shadow-raised relative mx-auto max-w-lg rounded-xl border outline-none",
              className,
            )}
          >
            <Radix.Title hidden>{title}</Radix.Title>
            {children}
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

/** The first control inside takes the focus. `className` sets the width, such as `max-w-2xl`. */
export function Dialog({ description, children, ...modal }: ModalProps & { description?: ReactNode }): ReactElement {
  return (
    <Modal {...modal}>
      <div className="flex flex-col gap-4 p-5">
        <header>
          <h2 className="pr-8 text-base font-semibold wrap-anywhere">{modal.title}</h2>
          {description && <p className="text-muted mt-1">{description}</p>}
        </header>
        {children}
      </div>
      <IconButton label="Close" onClick={modal.onClose} className="absolute top-4 right-3.5">
        <X />
      </IconButton>
    </Modal>
  );
}

export function DialogButtons({ children }: { children: ReactNode }): ReactElement {
  return <div className="mt-1 flex flex-wrap justify-end gap-2">{children}</div>;
}
