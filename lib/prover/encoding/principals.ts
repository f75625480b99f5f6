import { toLower } from "@/lib/language/letter-case";
import { cached } from "@/lib/prover/automata/budget";
import { image } from "@/lib/prover/automata/chain";
import {
  allOf,
  complement,
  defineLanguage,
  everything,
  matching,
  oneOf,
  type Language,
} from "@/lib/prover/automata/language";
import { lazyMachine } from "@/lib/prover/automata/machine";
import { ALL, overlap, type Range } from "@/lib/prover/automata/ranges";
import { LOWER } from "@/lib/prover/automata/steps";
import { and, any, or, type Formula, type Variable } from "@/lib/prover/logic/formula";
import {
  isWellSpelled,
  MAX_LOGIN_BYTES,
  NOT_IN_UNIX_LOGIN,
  NOT_IN_WINDOWS_LOGIN,
  type PrincipalList,
} from "@/lib/rbac/principals";
import type { Section } from "@/lib/rbac/types";
import type { Role } from "@/lib/resources/role";
import { mapped } from "./lists";
import { encodeTemplate, gives } from "./templates";
import { PERSON_HINTS, type World } from "./world";

export interface UnknownPrincipal {
  list: PrincipalList;
  value: Variable;
}

const UTF8_WIDTHS = [0x7f, 0x7ff, 0xffff, 0x10ffff].flatMap((hi, index, ends) =>
  ALL.flatMap((valid) => overlap({ lo: (ends[index - 1] ?? -1) + 1, hi }, valid) ?? []).map((range) => ({
    ...range,
    bytes: index + 1,
  })),
);

function atMostBytes(most: number): Language {
  return defineLanguage(`at most ${most} bytes`, () => ({
    description: `at most ${most} bytes`,
    automaton: () =>
      lazyMachine<number, Range>({
        start: 0,
        key: (used) => used,
        accepts: () => true,
        edges: (used) =>
          UTF8_WIDTHS.filter(({ bytes }) => used + bytes <= most).map(({ lo, hi, bytes }) => ({
            lo,
            hi,
            to: used + bytes,
          })),
      }),
  }));
}

/** The names that a list can hold at all. Mirrors `isWellSpelled`. */
export function wellSpelled({ spelling }: PrincipalList): Language {
  if (spelling === undefined) return everything();
  if (spelling === "windows") return complement(matching(NOT_IN_WINDOWS_LOGIN.source));
  return cached("unix logins", () => {
    // RE2 lacks the White_Space property; with the control characters, the separators cover it.
    const forbidden = matching(`^-|^$|${NOT_IN_UNIX_LOGIN.source.replace("White_Space", "Z")}`);
    return allOf([complement(forbidden), atMostBytes(MAX_LOGIN_BYTES)]);
  });
}

export function unknownPrincipal(world: World, list: PrincipalList): UnknownPrincipal {
  const value = world.statements.variable(
    list.noun,
    list.name === "login" || list.name === "dbUser" ? PERSON_HINTS : undefined,
  );
  // Where case is ignored, the lower-case spelling of a name stands for all of them.
  value.domain = list.ignoreCase ? image([LOWER], everything(), "over") : list.spelling && wellSpelled(list);
  return { list, value };
}

/** Mirrors `listsPrincipal`. The principal's domain already leaves out names that a list would drop. */
export function encodeListing(world: World, role: Role, section: Section, { list, value }: UnknownPrincipal): Formula {
  world.statements.origin = { role: role.metadata.name, path: ["spec", section, list.field] };
  const entries = (role.spec[section][list.field] ?? []).map((source) => encodeTemplate(world, source));
  const names = entries
    .flatMap((entry) => (Array.isArray(entry) ? entry : []))
    .filter((name) => isWellSpelled(list, name));
  const hasWildcard = list.wildcardIn?.includes(section) ?? false;
  const templates = entries.flatMap((entry) => {
    if (Array.isArray(entry)) return [];
    const strings = list.ignoreCase ? mapped(entry.strings, LOWER) : entry.strings;
    return or(
      gives(world, strings, value),
      and(hasWildcard && entry.form !== "literal" && gives(world, entry.strings, "*")),
    );
  });
  const named = world.statements.isIn(value, oneOf(list.ignoreCase ? names.map(toLower) : names));
  return any([hasWildcard && names.includes("*"), named, ...templates]);
}
