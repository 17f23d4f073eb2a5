# Put your settings in deploy/.env, with a POSTGRES_PASSWORD of letters and digits. Then, here:
#   docker compose up --detach
name: icsbot

services:
  bot:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    env_file: .env
    environment:
      ICSBOT_DB: postgresql://icsbot:${POSTGRES_PASSWORD:?set it in .env}@database/icsbot
      ICSBOT_BACKUP_DIR: /data/backups
      # Inside the container. The port below is published on the host's loopback alone.
      ICSBOT_LISTEN: 0.0.0.0:8213
      ICSBOT_WEB_URL: ${ICSBOT_WEB_URL:-http://127.0.0.1:8213}
    ports:
      - 127.0.0.1:8213:8213
    volumes:
      - bot:/data
    depends_on:
      database:
        condition: service_healthy
    restart: unless-stopped
    stop_grace_period: 20s
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true

  database:
    image: postgres:17
    environment:
      POSTGRES_USER: icsbot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, icsbot]
      interval: 5s
      retries: 12
    restart: unless-stopped

volumes:
  bot:
  database:
