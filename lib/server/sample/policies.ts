/** What the shop expects of its roles. One does not hold, because of the mistake in `contractor`. */
export const SAMPLE_POLICIES = `kind: role_policy
version: v1
metadata:
  name: root-in-production
  description: Only the platform team and whoever is on call
spec:
  roles: ['developer*', 'qa*', 'deploy*', contractor, dba]
  never:
    node_labels:
      env: prod
    logins: [root]
---
kind: role_policy
version: v1
metadata:
  name: contractors-off-production
  description: Promised to the auditors
spec:
  roles: [contractor]
  never:
    node_labels:
      env: prod
---
kind: role_policy
version: v1
metadata:
  name: on-call-can-respond
  description: Nobody is paged for a host that they cannot reach
spec:
  roles: [on-call]
  always:
    node_labels:
      env: prod
      region: us-east-1
    logins: [root]
---
kind: role_policy
version: v1
metadata:
  name: developer-rewrite
  description: The new spelling may give nothing away
spec:
  roles: [developer-next]
  within: [developer]
---
kind: role_policy
version: v1
metadata:
  name: card-data
  description: Owning a host does not outweigh no-pci
spec:
  roles: [team-owner, no-pci]
  together: true
  examples:
    - expect: deny
      user: {name: bruno, traits: {teams: [payments], email: [bruno@example.com]}}
      kind: node
      labels: {team: payments, compliance: pci}
      login: bruno
    - expect: allow
      user: {name: bruno, traits: {teams: [payments], email: [bruno@example.com]}}
      kind: node
      labels: {team: payments}
      login: bruno
`;
