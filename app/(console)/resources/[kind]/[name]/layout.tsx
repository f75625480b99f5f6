import type { Metadata } from "next";
import type { ReactNode } from "react";

export async function generateMetadata({ params }: { params: Promise<{ name: string }> }): Promise<Metadata> {
  return { title: (await params).name };
}

export default function ResourceLayout({ children }: { children: ReactNode }): ReactNode {
  return children;
}
