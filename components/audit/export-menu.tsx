"use client";

import type { ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { Braces, Download, Sheet } from "@/components/ui/icons";
import { Menu, MenuItem } from "@/components/ui/menu";
import { withParams } from "@/components/ui/search-params";
import type { FilterView } from "./view";

export function ExportMenu({ view }: { view: FilterView }): ReactElement {
  const href = (format: string): string => withParams("/api/v1/events/export", { ...view, format });
  return (
    <Menu
      trigger={
        <Button>
          <Download /> Export
        </Button>
      }
    >
      <MenuItem asChild>
        <a download href={href("jsonl")}>
          <Braces /> All matches as JSON lines
        </a>
      </MenuItem>
      <MenuItem asChild>
        <a download href={href("csv")}>
          <Sheet /> All matches as CSV
        </a>
      </MenuItem>
    </Menu>
  );
}
