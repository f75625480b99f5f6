/** Pages for the moments when no console is around them: a command's own listener, and the way back from a provider. */
import { capitalized } from "@/lib/rbac/wording";

export interface PlainPage {
  title: string;
  paragraphs: string[];
  links?: { label: string; detail?: string; href: string }[];
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

// Attributes, since the console's content security policy admits those and no style sheet without a nonce.
const MUTED = "color:light-dark(#52525b,#a1a1aa)";
const BORDER = "border:1px solid light-dark(#e4e4e7,#2e2e33)";
const BODY =
  "margin:0;padding:16vh 1rem 2rem;font:14px/1.5 system-ui,sans-serif;background:light-dark(#f7f7f8,#0e0e10)";
const CARD = `max-width:26rem;margin:auto;padding:1.5rem;border-radius:12px;${BORDER};background:light-dark(#fff,#17171a);overflow-wrap:anywhere`;
const LINK = `display:block;margin-top:.6rem;padding:.5rem .75rem;border-radius:6px;${BORDER};color:inherit;text-decoration:none;font-weight:500`;

export function renderPlainPage({ title, paragraphs, links = [] }: PlainPage): string {
  const text = paragraphs.map((each, index) => {
    const sentence = capitalized(each) + (/[.!?]$/.test(each) ? "" : ".");
    return `<p style="margin:.6rem 0;${index > 0 ? MUTED : ""}">${escapeHtml(sentence)}</p>`;
  });
  const anchors = links.map(({ label, detail, href }) => {
    const below = detail ? `<br><small style="font-weight:400;${MUTED}">${escapeHtml(detail)}</small>` : "";
    return `<a href="${escapeHtml(href)}" style="${LINK}">${escapeHtml(label)}${below}</a>`;
  });
  return `<!doctype html>
<html lang="en" style="color-scheme:light dark">
<meta charset="utf-8"><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
<body style="${BODY}"><main style="${CARD}">
<h1 style="margin:0;font-size:1.125rem">${escapeHtml(title)}</h1>
${[...text, ...anchors].join("\n")}
</main></body></html>`;
}

export const PLAIN_PAGE_HEADERS = { "Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-store" };

export function plainPageResponse(status: number, page: PlainPage): Response {
  return new Response(renderPlainPage(page), { status, headers: PLAIN_PAGE_HEADERS });
}
