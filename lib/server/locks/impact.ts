/** Who and what new locks would hit, as far as the actor may see. */
import { LimitError } from "@/lib/language/errors";
import { keyOf, keysOf, type LockSubject } from "@/lib/locks/match";
import { targetsIn, type Target } from "@/lib/locks/targets";
import type { Place } from "@/lib/rbac/matrix/directory";
import { INVENTORY_KINDS } from "@/lib/rbac/matrix/inventory";
import { AccessMatrix, type Access } from "@/lib/rbac/matrix/matrix";
import { holderOf, type Member } from "@/lib/rbac/matrix/members";
import type { LockTarget, TargetField } from "@/lib/resources/lock";
import { placesOf } from "@/lib/server/access/parsed";
import type { Context } from "@/lib/server/context";
import { memoized } from "@/lib/server/memoized";
import { listsAll, visibleResources } from "@/lib/server/resources/queries";
import { loggedIds, openSessions } from "./from-log";
import { loginsOf, unknownTargets, visiblePeople, visibleRoles, type UnknownTarget } from "./known";
import { requireMightLock } from "./manage";

const NAMES_SHOWN = 12;

/** Nobody in an incident should wait for an exact count. */
const SURVEY_BUDGET_MS = 150;

export interface Tally {
  count: number;
  /** The first few. */
  names: string[];
}

export interface Impact {
  /** Locked out of everything. */
  users: Tally;
  /** They lose one login, device, request or host, and keep the rest. */
  usersInPart: Tally;
  /** Sessions and tokens of the console, and sessions that the audit log has not seen end. */
  sessions: Tally;
  /** Those that are locked, and those that someone can no longer reach as they could. */
  resources: Tally;
  /** Whether counting stopped early, or the actor may not see everything that counts. */
  atLeast: boolean;
  unknown: UnknownTarget[];
}

function tally(names: Iterable<string>): Tally {
  const all = [...names];
  return { count: all.length, names: all.sort().slice(0, NAMES_SHOWN) };
}

type Hit = (subject: LockSubject) => boolean;

interface Survey {
  resources: string[];
  usersInPart: Set<string>;
  complete: boolean;
}

const matrixOf = memoized((places: Place[]) => new AccessMatrix(places));

/** Walks the access of the cluster's users for what the locks take out of it. */
async function surveyAccess(
  context: Context,
  users: Member[],
  hit: Hit,
  fields: ReadonlySet<TargetField>,
): Promise<Survey> {
  const roles = await visibleRoles(context);
  const places = placesOf(await visibleResources(context, INVENTORY_KINDS));
  const locksHosts = fields.has("server_id") || fields.has("node") || fields.has("windows_desktop");
  const isLocked = places.map(
    ({ kind, metadata: { name } }) =>
      locksHosts &&
      hit({ server_id: kind === "node" ? name : "", windows_desktop: kind === "windows_desktop" ? name : "" }),
  );
  const [lost, anyIsLocked] = [[...isLocked], isLocked.includes(true)];
  const usersInPart = new Set<string>();
  const matrix = matrixOf(places);
  const deadline = performance.now() + SURVEY_BUDGET_MS;
  let complete = true;

  for (const member of users) {
    const wholly = hit({ user: member.name, roles: member.roles });
    const logins = fields.has("login") ? loginsOf(member, roles).filter((login) => hit({ login })) : [];
    if (!wholly && !anyIsLocked && logins.length === 0) continue;
    const usesLogin = ({ grants }: Access): boolean => grants.some(({ as }) => logins.includes(as.login ?? ""));
    try {
      if (performance.now() > deadline) throw new LimitError("the survey has taken too long");
      const accessAt = matrix.row(holderOf(member, roles));
      places.forEach(({ kind }, position) => {
        if (wholly && lost[position]) return;
        const access = accessAt(position);
        if (access.status !== "allowed") return;
        if (!wholly && !isLocked[position] && !(kind === "node" && usesLogin(access))) return;
        lost[position] = true;
        if (!wholly) usersInPart.add(member.name);
      });
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      complete = false;
      if (logins.length > 0) usersInPart.add(member.name);
    }
  }
  return { resources: places.filter((_, position) => lost[position]).map(({ title }) => title), usersInPart, complete };
}

async function ownersOf(context: Context, targets: readonly Target[], hit: Hit): Promise<string[]> {
  const owners = [];
  for (const field of new Set(targets.map((target) => target.field))) {
    for (const { value, user } of await loggedIds(context, field))
      if (user && hit({ [field]: value })) owners.push(user);
  }
  return owners;
}

async function liveSessions(context: Context, lockedOut: ReadonlySet<string>, hit: Hit): Promise<string[]> {
  const where = { expiresAt: { gt: new Date() } };
  const credentials = await context.store.db.credential.findMany({ where, select: { user: true, kind: true } });
  const inConsole = credentials.filter(({ user }) => lockedOut.has(user));
  const inCluster = (await openSessions(context)).filter(({ user, subject }) => lockedOut.has(user) || hit(subject));
  return [
    ...inConsole.map(({ user, kind }) => `${user}: ${kind === "token" ? "API token" : "console session"}`),
    ...inCluster.map(({ user, place }) => `${user}: ${place || "session"}`),
  ];
}

export async function previewLocks(context: Context, lockTargets: readonly LockTarget[]): Promise<Impact> {
  const { actor } = context;
  requireMightLock(actor);
  const targets = lockTargets.flatMap(targetsIn);
  const keys = new Set(targets.map(({ field, value }) => keyOf(field, value)));
  const hit: Hit = (subject) => keysOf(subject).some((key) => keys.has(key));

  const { accounts, users } = await visiblePeople(context);
  const people = [...accounts, ...users].filter(({ name, roles }) => hit({ user: name, roles }));
  const lockedOut = new Set(people.map(({ name }) => name));
  const survey = await surveyAccess(context, users, hit, new Set(targets.map(({ field }) => field)));
  const inPart = new Set([...survey.usersInPart, ...(await ownersOf(context, targets, hit))]);
  const seesAll = ["user", "role", ...INVENTORY_KINDS].every((kind) => listsAll(actor, kind));
  return {
    users: tally(lockedOut),
    usersInPart: tally([...inPart].filter((name) => !lockedOut.has(name))),
    sessions: tally(await liveSessions(context, lockedOut, hit)),
    resources: tally(survey.resources),
    atLeast: !survey.complete || !seesAll,
    unknown: await unknownTargets(context, targets),
  };
}
