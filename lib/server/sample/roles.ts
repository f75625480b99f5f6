/** The roles of a made-up online shop. Several come in pairs that look alike, and some hold a classic mistake. */
export const SAMPLE_ROLES = `kind: role
version: v7
metadata:
  name: developer
  description: Day-to-day work outside production
spec:
  options:
    max_session_ttl: 12h
  allow:
    logins: [ubuntu, '{{internal.logins}}']
    node_labels:
      env: [dev, staging]
    app_labels:
      env: [dev, staging]
    db_labels:
      env: dev
    db_users: [app]
    db_names: ['*']
    request:
      roles: [on-call]
---
kind: role
version: v7
metadata:
  name: developer-next
  description: The developer role, respelled with a regex and an expression
spec:
  options:
    max_session_ttl: 12h
  allow:
    logins: ['{{internal.logins}}', ubuntu]
    node_labels:
      env: '^(dev|staging)$'
    app_labels_expression: labels["env"] == "dev" || labels["env"] == "staging"
    db_labels:
      env: dev
    db_users: [app]
    db_names: ['*']
    request:
      roles: [on-call]
---
kind: role
version: v7
metadata:
  name: qa
  description: Test and staging hosts
spec:
  allow:
    logins: [tester]
    node_labels:
      env: [test, staging]
---
kind: role
version: v7
metadata:
  name: qa-next
  description: The qa role, with its list turned into a regex
spec:
  allow:
    logins: [tester]
    node_labels:
      # Meant to say "test or staging".
      env: '^test|staging$'
---
kind: role
version: v7
metadata:
  name: on-call
  description: Production, for whoever holds the pager
spec:
  options:
    max_session_ttl: 4h
    require_session_mfa: true
  allow:
    logins: [ubuntu, root]
    node_labels:
      env: prod
      region: 'us-*'
    kubernetes_labels:
      env: prod
    kubernetes_groups: [responders]
---
kind: role
version: v7
metadata:
  name: on-call-next
  description: On-call in Europe too, but off the card data hosts
spec:
  options:
    max_session_ttl: 8h
    require_session_mfa: true
  allow:
    logins: [ubuntu, root]
    node_labels:
      env: prod
      region: ['us-*', 'eu-*']
    kubernetes_labels:
      env: prod
    kubernetes_groups: [responders]
  deny:
    node_labels:
      compliance: pci
---
kind: role
version: v7
metadata:
  name: team-owner
  description: The hosts and apps of the user's own teams
spec:
  allow:
    logins: ['{{email.local(external.email)}}']
    node_labels:
      team: '{{external.teams}}'
    app_labels:
      team: '{{external.teams}}'
---
kind: role
version: v7
metadata:
  name: platform-admin
  description: Every host and cluster, as root
spec:
  options:
    max_session_ttl: 8h
    lock: strict
  allow:
    logins: [root, ubuntu]
    node_labels:
      '*': '*'
    kubernetes_labels:
      '*': '*'
    kubernetes_groups: ['system:masters']
    rules:
      - resources: [node, token]
        verbs: [list, create, read, update, delete]
---
kind: role
version: v7
metadata:
  name: dba
  description: Every database, and the hosts they run on
spec:
  allow:
    logins: [postgres]
    node_labels:
      service: postgres
    db_labels:
      '*': '*'
    db_users: [admin, app, readonly]
    db_names: ['*']
---
kind: role
version: v7
metadata:
  name: analyst
  description: Reads the warehouse and the dashboards
spec:
  allow:
    app_labels:
      team: data
    db_labels:
      team: data
    db_users: [readonly]
    db_names: [analytics]
---
kind: role
version: v7
metadata:
  name: contractor
  description: Short sessions, away from production and payments
spec:
  options:
    max_session_ttl: 2h
  allow:
    logins: [contractor]
    node_labels:
      '*': '*'
  deny:
    # Meant to keep them off production, and off all that payments owns.
    node_labels:
      env: prod
      team: payments
---
kind: role
version: v7
metadata:
  name: no-pci
  description: Keeps its holder away from card data
spec:
  deny:
    node_labels:
      compliance: pci
    db_labels:
      compliance: pci
---
kind: role
version: v7
metadata:
  name: helpdesk
  description: The office's Windows desktops
spec:
  allow:
    windows_desktop_logins: [helpdesk]
    windows_desktop_labels:
      team: [support, finance]
---
kind: role
version: v7
metadata:
  name: incident-response
  description: Reads the audit trail and locks people out
spec:
  allow:
    rules:
      - resources: [lock]
        verbs: [list, create, read, update, delete]
      - resources: [event, session, role, user]
        verbs: [list, read]
---
kind: role
version: v3
metadata:
  name: deploy
  description: The release pipeline's role, as it was first written
spec:
  allow:
    logins: [deploy]
    node_labels:
      service: [web, api]
---
kind: role
version: v7
metadata:
  name: deploy-next
  description: The deploy role with only its version raised
spec:
  allow:
    logins: [deploy]
    node_labels:
      service: [web, api]
`;

export interface SampleComparison {
  question: string;
  first: string;
  second: string;
}

export const SAMPLE_COMPARISONS: SampleComparison[] = [
  { question: "Does this regex say the same as the list it replaces?", first: "qa", second: "qa-next" },
  { question: "Is this rewrite safe to ship?", first: "developer", second: "developer-next" },
  { question: "What does on-call gain, and what does it lose?", first: "on-call", second: "on-call-next" },
  { question: "Does raising a role's version change anything?", first: "deploy", second: "deploy-next" },
];
