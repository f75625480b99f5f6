import { scrape } from "@/lib/server/metrics/scrape";
import { route } from "@/lib/server/web/route";

/** Any token will do, so that a scraper's account needs no rights. */
export const GET = route(async ({ store }) => {
  const { contentType, text } = await scrape(store);
  return new Response(text, { headers: { "Content-Type": contentType } });
});
