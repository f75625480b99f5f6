# Gatehouse on PostgreSQL. docs/install.md shows how to make the two secrets that it needs.
services:
  gatehouse:
    build: .
    restart: unless-stopped
    depends_on:
      postgres:
        condition: service_healthy
    environment:
      # The password stands apart from the URL, where some characters would need escaping.
      DATABASE_URL: postgresql://gatehouse@postgres/gatehouse
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env, for example from openssl rand -hex 32}
      GATEHOUSE_SECRET_KEY: ${GATEHOUSE_SECRET_KEY:?set it in .env, from openssl rand -hex 32}
      GATEHOUSE_PUBLIC_URL: ${GATEHOUSE_PUBLIC_URL:-http://127.0.0.1:3000}
    ports:
      - ${GATEHOUSE_PUBLISH:-127.0.0.1:3000}:3000
    volumes:
      - data:/var/lib/gatehouse
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    stop_grace_period: 30s

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: gatehouse
      POSTGRES_DB: gatehouse
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env, for example from openssl rand -hex 32}
    volumes:
      - postgres:/var/lib/postgresql/data
    shm_size: 256m
    healthcheck:
      # Over TCP, because the server that sets up a new database answers on the socket, and then stops.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=gatehouse]
      interval: 5s
      retries: 24

volumes:
  data:
  postgres:
