# Two nodes behind Caddy. Set DATABASE_PASSWORD first, and SITE for HTTPS: see docs/server.md.
x-node: &node
  build: .
  restart: unless-stopped
  stop_grace_period: 20s
  environment:
    LINECLEAR_DATABASE: postgresql://lineclear@postgres/lineclear
    PGPASSWORD: ${DATABASE_PASSWORD:?Set DATABASE_PASSWORD, in the environment or in .env}
    LINECLEAR_REDIS: redis://redis:6379
    LINECLEAR_LOG_FORMAT: json
    # Only Caddy can reach a node, and it replaces the address that a visitor claims.
    LINECLEAR_TRUSTED_PROXIES: "*"
  healthcheck:
    test: ["CMD", "python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/healthz', timeout=3)"]
    interval: 5s
    start_period: 30s
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: lineclear
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?Set DATABASE_PASSWORD, in the environment or in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "lineclear"]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", ""]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

  node-1: *node
  node-2: *node

  caddy:
    image: caddy:2
    restart: unless-stopped
    environment:
      SITE: ${SITE:-:80}
      NODES: node-1:8000 node-2:8000
    ports: ["80:80", "443:443"]
    volumes: ["./deploy/Caddyfile:/etc/caddy/Caddyfile:ro", "certificates:/data"]
    healthcheck:
      test: ["CMD", "nc", "-z", "127.0.0.1", "80"]
      interval: 5s
    depends_on:
      node-1: { condition: service_healthy }
      node-2: { condition: service_healthy }

volumes:
  database:
  certificates:
