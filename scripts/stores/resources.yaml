# Whoever is on call. This comment is stored too.
kind: role
version: v7
metadata: { name: on-call, description: "Rufbereitschaft, 当番" }
spec:
  allow:
    logins: ["{{internal.logins}}"]
    node_labels: { env: [prod, "^stag(e|ing)$"] }
---
kind: role
version: v7
metadata: { name: retired }
spec: {}
---
kind: user
version: v2
metadata: { name: grace }
spec:
  roles: [on-call]
  traits: { logins: [grace] }
---
kind: node
version: v2
metadata: { name: 5d0c7a52-3f0e-4a55-9a43-0c6f3b1e7d10, labels: { env: prod }, id: 1700000000123456789 }
spec: { hostname: web-1 }
---
kind: role_policy
version: v1
metadata: { name: no-root-on-prod }
spec:
  roles: [on-call]
  never: { node_labels: { env: prod }, logins: [root] }
---
kind: login_rule
version: v1
metadata: { name: logins }
spec:
  priority: 0
  traits_expression: external.put("logins", email.local(external.email))
---
kind: oidc
version: v3
metadata: { name: company }
spec:
  issuer_url: https://idp.example.com
  client_id: gatehouse
  client_secret: a-made-up-client-secret
  redirect_url: https://gatehouse.example.com/v1/webapi/oidc/callback
  claims_to_roles: [{ claim: groups, value: ops, roles: [on-call] }]
---
kind: lock
version: v2
metadata: { name: for-good }
spec: { target: { user: mallory }, message: Left the company }
---
kind: lock
version: v2
metadata: { name: for-a-while }
spec: { target: { role: contractor }, expires: "2126-01-01T00:00:00Z" }
