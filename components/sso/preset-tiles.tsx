import type { ReactElement } from "react";
import { Link } from "@/components/ui/link";
import { PRESETS, PROVIDER_NAMES } from "@/lib/oidc/providers";
import { SSO_PATH } from "./paths";

export function PresetTiles(): ReactElement {
  return (
    <ul aria-label="Providers" className="grid grid-cols-[repeat(auto-fill,minmax(15rem,1fr))] gap-3">
      {PROVIDER_NAMES.map((provider) => (
        <li key={provider}>
          <Link
            href={`${SSO_PATH}/new?preset=${provider}`}
            className="hover:bg-subtle hover:border-line-strong block rounded-lg border px-4 py-3"
          >
            <span className="block font-medium">{PRESETS[provider].title}</span>
            <span className="text-faint block truncate text-xs">
              {provider === "generic"
                ? "Any other OpenID Connect provider"
                : PRESETS[provider].issuer.replace("https://", "")}
            </span>
          </Link>
        </li>
      ))}
    </ul>
  );
}
