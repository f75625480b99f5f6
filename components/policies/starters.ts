interface Starter {
  title: string;
  spec: string;
}

/** What a new policy can start from. */
export const STARTERS = {
  never: {
    title: "Roles never reach something",
    spec: `  # Names, globs or ^regexes$.
  roles: ['*']
  except_roles: []
  # Written like the allow block that would grant it.
  never:
    node_labels:
      env: prod
    logins: [root]
`,
  },
  within: {
    title: "A role stays within another",
    spec: `  roles: [my-role]
  # It may allow nothing that these roles, held together, do not.
  within: [access]
`,
  },
  always: {
    title: "A role always reaches something",
    spec: `  roles: [my-role]
  # Written like the allow block that would grant it.
  always:
    node_labels:
      env: dev
    logins: [ubuntu]
`,
  },
  examples: {
    title: "Examples are allowed or denied",
    spec: `  roles: [my-role]
  examples:
    - expect: deny
      user: {name: alice, traits: {logins: [alice]}}
      kind: node
      labels: {env: prod}
      login: root
`,
  },
} satisfies Record<string, Starter>;

export type StarterName = keyof typeof STARTERS;

export const STARTER_NAMES = Object.keys(STARTERS) as [StarterName, ...StarterName[]];

export function starterText(starter: StarterName): string {
  return `kind: role_policy\nversion: v1\nmetadata:\n  name: new-policy\n  description: ''\nspec:\n${STARTERS[starter].spec}`;
}
