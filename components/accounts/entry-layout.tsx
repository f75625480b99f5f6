import type { ReactElement, ReactNode } from "react";
import { Logo } from "@/components/frame/logo";

export function EntryLayout({ children }: { children: ReactNode }): ReactElement {
  return (
    <main className="bg-canvas min-h-dvh px-4 pt-[16vh] pb-8">
      <div className="mx-auto flex max-w-sm flex-col gap-5">
        <div className="self-center">
          <Logo />
        </div>
        {children}
      </div>
    </main>
  );
}
