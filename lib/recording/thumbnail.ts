export const THUMBNAIL_SIZE = { width: 320, height: 180 };
export const THUMBNAIL_TEXT = { columns: 44, rows: 11 };

/** A stretch of text in one of the terminal's eight colours, or in none. */
export interface Run {
  text: string;
  colour?: number;
}

/** Mid tones, which read on a light page and on a dark one. */
const COLOURS = ["#7d8590", "#e5534b", "#3fa554", "#b98a1c", "#4b8fe8", "#a871e8", "#2aa3ab", "#7d8590"];
const STYLE =
  "text{font:11px ui-monospace,Menlo,Consolas,monospace;white-space:pre;fill:#424a53}@media(prefers-color-scheme:dark){text{fill:#b9c1ca}}";

export function thumbnailSvg(content: string): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${THUMBNAIL_SIZE.width} ${THUMBNAIL_SIZE.height}">${content}</svg>`;
}

function asXmlText(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function textThumbnail(rows: readonly (readonly Run[])[]): string {
  const span = ({ text, colour }: Run): string =>
    colour === undefined ? asXmlText(text) : `<tspan fill="${COLOURS[colour]}">${asXmlText(text)}</tspan>`;
  const lines = rows.map((runs, row) => `<text x="12" y="${20 + row * 15}">${runs.map(span).join("")}</text>`);
  return thumbnailSvg(`<style>${STYLE}</style>${lines.join("")}`);
}
