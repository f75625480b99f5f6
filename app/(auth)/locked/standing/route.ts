import { currentStanding } from "@/lib/server/web/standing";

export async function GET(): Promise<Response> {
  return Response.json(await currentStanding(), { headers: { "Cache-Control": "no-store" } });
}
