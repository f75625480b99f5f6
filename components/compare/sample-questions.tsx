import type { ReactNode } from "react";
import { Chip } from "@/components/ui/badge";
import { ArrowRight } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import type { SampleComparison } from "@/lib/server/sample/roles";
import { comparePath } from "./address";

export function SampleQuestions({ comparisons }: { comparisons: SampleComparison[] }): ReactNode {
  if (comparisons.length === 0) return null;
  return (
    <section>
      <h2 className="mt-2 mb-2.5 font-medium">Questions to ask of the sample roles</h2>
      <ul className="grid gap-3 sm:grid-cols-2 xl:grid-cols-4">
        {comparisons.map(({ question, first, second }) => (
          <li key={first}>
            <Link
              href={comparePath({ names: [first] }, { names: [second] })}
              className="hover:border-line-strong hover:bg-subtle flex h-full flex-col justify-between gap-3 rounded-lg border p-4"
            >
              {question}
              <span className="text-muted flex items-center gap-1.5">
                <Chip>{first}</Chip> <ArrowRight className="text-faint size-3" /> <Chip>{second}</Chip>
              </span>
            </Link>
          </li>
        ))}
      </ul>
    </section>
  );
}
